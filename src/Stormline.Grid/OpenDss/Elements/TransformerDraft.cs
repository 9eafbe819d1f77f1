namespace Stormline.Grid.OpenDss;

/// <summary>
/// A transformer or its code while the properties are applied in order. Most apply to the winding last chosen.
/// </summary>
internal sealed class TransformerDraft(DssObject owner, Circuit circuit)
{
    public const int MostWindings = 8;

    // As in OpenDSS, the normal rating is 110% of the nameplate, unless it is given after that.
    private const double NormalOverload = 1.1;
    private const double AutoTransKv = 115;

    private readonly Overrides overrides = new(owner);
    private int active;

    public List<WindingDraft> Windings { get; private set; } = NewWindings(owner, 2);

    public Property?[] Buses { get; } = new Property?[MostWindings];

    public LeakageDraft Leakage { get; } = new(owner);

    public int Phases { get; private set; } = 3;

    public double RatingKva { get; private set; } = NormalOverload * new WindingDraft().Kva;

    public double NoLoadLossPercent { get; private set; }

    public double MagnetisingPercent { get; private set; }

    public double AntiFloatPpm { get; private set; } = 1;

    public bool LowSideLeads { get; private set; }

    /// <param name="taps">What regulators set, in the order of the script.</param>
    public static TransformerDraft Of(DssObject owner, Circuit circuit, IEnumerable<TapSetting> taps)
    {
        var (draft, waiting) = (new TransformerDraft(owner, circuit), new Queue<TapSetting>(taps));
        void SetTapsBefore(int order)
        {
            while (waiting.TryPeek(out var next) && next.Number.Statement.Order < order)
            {
                draft.SetTap(waiting.Dequeue());
            }
        }

        owner.Replay(
            property =>
            {
                SetTapsBefore(property.Statement.Order);
                draft.Apply(property);
            },
            draft.Leakage.EndStatement
        );
        SetTapsBefore(int.MaxValue);
        draft.overrides.Warn();
        return draft;
    }

    private static List<WindingDraft> NewWindings(DssObject owner, int count) =>
        [
            owner.Class == DssClass.AutoTrans ? new WindingDraft { Kv = AutoTransKv } : new WindingDraft(),
            .. Enumerable.Repeat(new WindingDraft(), count - 1),
        ];

    private void SetTap(TapSetting setting)
    {
        var number = (setting.Winding?.Integer(1, Windings.Count) ?? 1) - 1;
        Windings[number] = Windings[number].AtStep(setting.Number);
    }

    private void Apply(Property property)
    {
        switch (property.Name)
        {
            case "phases":
                Phases = property.Count();
                break;
            case "windings":
                Reset(NewWindings(owner, property.Integer(2, MostWindings)), property);
                Leakage.SetWindings(Windings.Count);
                break;
            case "xfmrcode" when !property.IsNone && owner.Class == DssClass.Transformer:
                Fetch(property);
                break;
            case "like":
                (MagnetisingPercent, AntiFloatPpm, LowSideLeads) = (0, 1, false);
                overrides.Undo(property, "%imag", "leadlag");
                break;
            case "wdg":
                active = property.Integer(1, Windings.Count) - 1;
                break;
            case "buses" or "conns" or "kvs" or "kvas" or "taps" or "%rs":
                ApplyToEach(property);
                break;
            case "kva" when active == 0 || Windings.Count == 2:
                Windings = Windings.ConvertAll(winding => winding with { Kva = property.Positive() });
                RatingKva = active == 0 ? NormalOverload * property.Positive() : RatingKva;
                overrides.Give("kva", property);
                break;
            case "%loadloss":
                Windings[0] = Windings[0] with { ResistancePercent = property.NotNegative() / 2 };
                Windings[1] = Windings[1] with { ResistancePercent = property.NotNegative() / 2 };
                overrides.Give("%r", property);
                break;
            case "normhkva":
                RatingKva = property.Number() is > 0 and var kva ? kva : NormalOverload * Windings[0].Kva;
                break;
            case "%noloadloss":
                NoLoadLossPercent = property.NotNegative();
                break;
            case "%imag":
                MagnetisingPercent = property.NotNegative();
                overrides.Give(property.Name, property, matters: MagnetisingPercent > 0);
                break;
            case "ppm_antifloat":
                AntiFloatPpm = property.Number();
                break;
            case "leadlag":
                LowSideLeads = property.Choice("lag", "ansi", "lead", "euro") is "lead" or "euro";
                overrides.Give(property.Name, property, matters: LowSideLeads);
                break;
            default:
                Leakage.Apply(property);
                ApplyToActive(property.Name, property);
                break;
        }
    }

    private void ApplyToActive(string name, Property value)
    {
        // An autotransformer's first two windings are the series and the common one, whatever they are called.
        var isFixed = name == "conn" && active < 2 && owner.Class == DssClass.AutoTrans;
        if (name == "bus")
        {
            Buses[active] = value;
        }
        else if (!isFixed && Windings[active].With(name, value) is { } changed)
        {
            Windings[active] = changed;
            overrides.Give(name, value);
        }
    }

    private void ApplyToEach(Property array)
    {
        var items = array.Name is "buses" or "conns" ? array.Items() : array.NumberItems();
        if (items.Length > Windings.Count)
        {
            array.WarnOfSurplus(items.Length, $"{Windings.Count} windings");
        }

        for (active = 0; active < Math.Min(items.Length, Windings.Count); active++)
        {
            ApplyToActive(array.Name == "buses" ? "bus" : array.Name[..^1], items[active]);
        }

        active = Windings.Count - 1;
        RatingKva = array.Name == "kvas" ? NormalOverload * Windings[0].Kva : RatingKva;
    }

    private void Reset(List<WindingDraft> windings, Property cause)
    {
        (Windings, active) = (windings, Math.Min(active, windings.Count - 1));
        overrides.Undo(cause, "conn", "kv", "kva", "%r", "tap", "mintap", "maxtap", "numtaps", "rneut", "xneut");
    }

    private void Fetch(Property reference)
    {
        var definition = circuit.Get(DssClass.XfmrCode, reference).AsOf(reference.Statement);
        var code = Of(definition, circuit, []);
        if (definition["xhl", "x12", "xscarray"] is null && code.Leakage.Percent[0] == 0 && owner["xhl", "x12"] is null)
        {
            definition.Warn($"{definition} gives no XHL. As in OpenDSS, its transformers then have no reactance.");
        }

        overrides.Give("kv", reference, matters: false);
        Reset(code.Windings, reference);
        overrides.Give("kv", reference);
        Leakage.CopyFrom(code.Leakage);
        (Phases, RatingKva, AntiFloatPpm) = (code.Phases, code.RatingKva, code.AntiFloatPpm);
        (NoLoadLossPercent, MagnetisingPercent) = (code.NoLoadLossPercent, code.MagnetisingPercent);
    }
}
