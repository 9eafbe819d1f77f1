namespace Stormline.Grid.OpenDss;

/// <summary>
/// The reactances between a transformer's windings while they are read, in percent. OpenDSS solves with an array that
/// has one for each pair. A statement that names any of XHL, XHT and XLT ends by copying all three into it.
/// </summary>
internal sealed class LeakageDraft(DssObject owner)
{
    private const double NewPairPercent = 30;
    private static readonly double[] Defaults = [7, 35, 30];

    private readonly double[] named = [owner.Class == DssClass.AutoTrans ? 10 : Defaults[0], Defaults[1], Defaults[2]];

    // A code's array starts empty, whatever its XHL.
    private double[] pairs = [owner.Class == DssClass.XfmrCode ? 0 : owner.Class == DssClass.AutoTrans ? 10 : 7];
    private readonly Property?[] zeros = new Property?[Defaults.Length];
    private Property? pending;

    /// <summary>Between windings 1-2, 1-3, ..., 2-3, ...</summary>
    public IReadOnlyList<double> Percent => pairs;

    public void SetWindings(int count) =>
        pairs = [.. pairs.Concat(Enumerable.Repeat(NewPairPercent, count * count)).Take(count * (count - 1) / 2)];

    public void CopyFrom(LeakageDraft code)
    {
        code.named.CopyTo(named, 0);
        Array.Clear(zeros);
        (pairs, pending) = ([.. code.pairs], null);
    }

    public void Apply(Property property)
    {
        if (property.Name == "xscarray")
        {
            var values = property.Numbers();
            if (values.Length > pairs.Length)
            {
                property.WarnOfSurplus(values.Length, $"{pairs.Length} pairs of windings");
            }

            pairs = values.Length >= pairs.Length
                ? values[..pairs.Length]
                : throw property.Fault($"needs {pairs.Length} values");
        }
        else if (PairOf(property.Name) is { } pair)
        {
            var isReplaced = property.NotNegative() == 0 && owner.Class != DssClass.XfmrCode;
            named[pair] = isReplaced ? Defaults[pair] : property.NotNegative();
            (zeros[pair], pending) = (isReplaced ? property : null, property);
        }
    }

    public void EndStatement()
    {
        if (pending is not null && pairs.Length > named.Length && owner["xscarray"] is null)
        {
            pending.Statement.Warn(
                $"As in OpenDSS, {pending.Name} is not applied to {owner}, which has over three windings. Use Xscarray."
            );
        }
        else if (pending is not null && pairs.Length <= named.Length)
        {
            pairs = named[..pairs.Length];
            foreach (var (zero, percent) in zeros.Zip(pairs))
            {
                zero?.Statement.Warn(
                    FormattableString.Invariant($"As in OpenDSS, {zero.Name}=0 of {owner} is taken as {percent}%.")
                );
            }
        }

        pending = null;
    }

    private static int? PairOf(string name) =>
        name switch
        {
            "xhl" or "x12" or "xhx" => 0,
            "xht" or "x13" => 1,
            "xlt" or "x23" or "xxt" => 2,
            _ => null,
        };
}
