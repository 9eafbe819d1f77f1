namespace Stormline.Grid.OpenDss;

/// <summary>Keeps track of an object's values that a later property undoes, and that are not given again.</summary>
internal sealed class Overrides(DssObject owner)
{
    private readonly Dictionary<string, (Property Given, Property? UndoneBy)> values = [];

    public static void Warn(DssObject owner, Property lost, Property cause) =>
        cause.Statement.Warn(
            cause.Name == "like"
                ? $"As in OpenDSS, like does not copy {lost.Name} to {owner}. Give it again."
                : $"As in OpenDSS, {cause.Name} of {owner} undoes the {lost.Name} before it. Give {cause.Name} first.",
            $"{owner.Class.Name} {cause.Name} undoes"
        );

    /// <param name="value">What the property sets, which several properties may share.</param>
    /// <param name="matters">False where the property only states the default.</param>
    public void Give(string value, Property property, bool matters = true)
    {
        values.Remove(value);
        if (matters)
        {
            values[value] = (property, null);
        }
    }

    public void Undo(Property cause, params ReadOnlySpan<string> undone)
    {
        foreach (var value in undone)
        {
            if (values.TryGetValue(value, out var state))
            {
                values[value] = (state.Given, cause);
            }
        }
    }

    /// <summary>Warns once for each property that undid something.</summary>
    public void Warn()
    {
        var undone = values.Values.Where(each => each.UndoneBy is not null).DistinctBy(each => each.UndoneBy);
        foreach (var (lost, cause) in undone)
        {
            Warn(owner, lost, cause!);
        }
    }
}
