namespace Stormline.Grid.OpenDss;

/// <summary>One step of a capacitor bank as the script gives it, with the resistor and reactor in its leads.</summary>
/// <param name="Harmonic">What the reactor is tuned to, where that sizes it.</param>
internal sealed record CapacitorStep(
    double Kvar = 1200,
    double Microfarads = 0,
    double ROhms = 0,
    double XlOhms = 0,
    double Harmonic = 0,
    bool IsOn = true
)
{
    private const int MostSteps = 1000;

    /// <summary>Applies the properties in order. A list has one value for each step that there is by then.</summary>
    public static List<CapacitorStep> AllOf(DssObject capacitor)
    {
        List<CapacitorStep> steps = [new()];
        var overrides = new Overrides(capacitor);
        var isByKvar = true;
        foreach (var property in capacitor.Properties)
        {
            isByKvar = property.Name == "kvar" || (isByKvar && property.Name is not ("cuf" or "cmatrix"));
            if (property.Name == "numsteps" && steps.Count == 1)
            {
                overrides.Undo(property, "states");
            }

            steps = property.Name switch
            {
                "kvar" => Set(steps, property, (step, kvar) => step with { Kvar = kvar.NotNegative() }),
                "cuf" => Set(steps, property, (step, size) => step with { Microfarads = size.NotNegative() }),
                "r" => Set(steps, property, (step, ohms) => step with { ROhms = ohms.NotNegative() }),
                "xl" => Set(steps, property, (step, ohms) => step with { XlOhms = ohms.Number() }),
                "harm" => Set(steps, property, (step, order) => step with { Harmonic = order.NotNegative() }),
                "states" => Set(steps, property, (step, state) => step with { IsOn = state.Number() == 1 }),
                "numsteps" => Divide(steps, property.Integer(1, MostSteps), isByKvar),
                _ => steps,
            };
            if (property.Name == "states")
            {
                overrides.Give("states", property, matters: !steps[0].IsOn);
            }
        }

        overrides.Warn();
        return steps;
    }

    // The steps that a list leaves out get zero.
    private static List<CapacitorStep> Set(
        List<CapacitorStep> steps,
        Property list,
        Func<CapacitorStep, Property, CapacitorStep> set
    )
    {
        var items = list.NumberItems() is [_, ..] given ? given : throw list.Fault("needs a number");
        if (items.Length > steps.Count)
        {
            list.WarnOfSurplus(items.Length, $"numsteps={steps.Count}, which must come first");
        }

        return [.. steps.Select((step, i) => set(step, items.ElementAtOrDefault(i) ?? list with { Text = "0" }))];
    }

    // One step that is sized in kvar is shared out. One that is sized in farads is repeated.
    private static List<CapacitorStep> Divide(List<CapacitorStep> steps, int count, bool isByKvar)
    {
        if (steps is not [var whole])
        {
            return [.. steps.Concat(Enumerable.Repeat(steps[0], count)).Take(count)];
        }

        var parts = isByKvar ? count : 1;
        var step = whole with
        {
            Kvar = whole.Kvar / parts,
            ROhms = whole.ROhms * parts,
            XlOhms = whole.XlOhms * parts,
            IsOn = true,
        };
        return [.. Enumerable.Repeat(step, count)];
    }
}
