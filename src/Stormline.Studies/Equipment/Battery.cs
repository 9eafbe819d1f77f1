namespace Stormline.Studies.Equipment;

/// <summary>A battery's ratings, and what it holds before the first step.</summary>
/// <param name="Efficiency">Each way, unless <see cref="ChargeEfficiency"/> is set.</param>
/// <param name="ReserveKwh">What must stay in it. At most <paramref name="StartKwh"/>.</param>
internal sealed record Battery(
    double Kw,
    double Kwh,
    double StartKwh,
    double Efficiency = Battery.UsualEfficiency,
    double ReserveKwh = 0
)
{
    public const double UsualEfficiency = 0.95;

    public double ChargeEfficiency { get; init; } = Efficiency;

    /// <summary>The energy that it can deliver without being charged.</summary>
    public double UsableKwh => (StartKwh - ReserveKwh) * Efficiency;

    /// <summary>The reactive power that it can give.</summary>
    public double Kvar => Kw / 2;

    /// <summary>A battery of the feeder file.</summary>
    public static Battery Of(Grid.Battery own) =>
        new(own.RatedKw, own.RatedKwh, own.StoredKwh, own.DischargeEfficiency, Math.Min(own.ReserveKwh, own.StoredKwh))
        {
            ChargeEfficiency = own.ChargeEfficiency,
        };

    /// <summary>The nearest output to this one that its rating, its charge and its room allow for a while.</summary>
    public double Possible(double outputKw, double hours) =>
        outputKw > 0
            ? Math.Min(Math.Min(outputKw, Kw), UsableKwh / hours)
            : Math.Max(Math.Max(outputKw, -Kw), (StartKwh - Kwh) / ChargeEfficiency / hours);

    /// <summary>What it holds after giving this power for a while. Negative power charges it.</summary>
    public double KwhAfter(double outputKw, double hours) =>
        StartKwh - (hours * (outputKw > 0 ? outputKw / Efficiency : outputKw * ChargeEfficiency));
}
