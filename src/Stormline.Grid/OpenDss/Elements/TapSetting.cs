namespace Stormline.Grid.OpenDss;

/// <summary>A regulator's <c>tapnum</c>, which moves the tap of the winding that it has been given by then.</summary>
/// <param name="Winding">Null for the first.</param>
internal sealed record TapSetting(Property Number, Property? Winding)
{
    /// <summary>By the transformer's name, in the order of the script.</summary>
    public static ILookup<string, TapSetting> All(Circuit circuit) =>
        circuit
            .All(DssClass.RegControl)
            .SelectMany(Of)
            .OrderBy(each => each.Setting.Number.Statement.Order)
            .ToLookup(each => each.Transformer, each => each.Setting, StringComparer.OrdinalIgnoreCase);

    private static List<(string Transformer, TapSetting Setting)> Of(DssObject control)
    {
        var (settings, overrides) = (new List<(string, TapSetting)>(), new Overrides(control));
        Property? transformer = null;
        Property? winding = null;
        foreach (var property in control.Properties)
        {
            switch (property.Name)
            {
                case "like":
                    settings.Clear();
                    overrides.Undo(property, "tapnum");
                    break;
                case "transformer":
                    if (transformer is null)
                    {
                        overrides.Undo(property, "tapnum");
                    }

                    transformer = property;
                    break;
                case "winding" or "tapwinding":
                    if (winding is null && settings is [.., (_, { Number.Text: not "0" })] && property.Text != "1")
                    {
                        property.Statement.Warn(
                            $"As in OpenDSS, tapnum of {control} sets the tap of winding 1, "
                                + $"because it comes before {property.Name}={property.Text}."
                        );
                    }

                    winding = property;
                    break;
                case "tapnum":
                    overrides.Give("tapnum", property, matters: property.Text != "0");
                    settings.AddRange(transformer is null ? [] : [(NameIn(transformer), new(property, winding))]);
                    break;
            }
        }

        overrides.Warn();
        return settings;
    }

    public static string NameIn(Property reference) =>
        reference.Text.Split('.', 2) is [var prefix, var name] && DssClass.All.ContainsKey(prefix)
            ? name
            : reference.Text;
}
