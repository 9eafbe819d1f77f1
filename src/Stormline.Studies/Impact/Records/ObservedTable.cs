using Stormline.Inputs;
using static System.FormattableString;

namespace Stormline.Studies.Impact.Records;

/// <summary>What one storm did to one place. Hours count from the peak, and may be unknown.</summary>
internal sealed record ObservedOutage(
    string Storm,
    string Place,
    double Latitude,
    double Longitude,
    double Customers,
    double PeakOut,
    double? HoursToHalf,
    double? HoursToTenth
)
{
    public double PeakOutShare => Customers > 0 ? Math.Min(1, PeakOut / Customers) : 0;
}

/// <summary>Reads the table that <c>observed</c> names.</summary>
internal static class ObservedTable
{
    private const int MostRows = 20_000;
    private const double MostCustomers = 1e9;
    private const double MostHours = 10_000;

    /// <returns>Each outage, with the file and line that it stands on.</returns>
    public static List<(ObservedOutage Outage, string Source)> Read(InputFile file, List<string> warnings)
    {
        var table = Table.Read(
            file,
            ["storm", "place", "latitude", "longitude", "customers", "peak_out"],
            ["utility", "hours_to_half", "hours_to_tenth"]
        );
        if (table.Rows.Count is 0 or > MostRows)
        {
            throw new InputException(table.Place, Invariant($"Expected 1 to {MostRows:N0} rows below the header."));
        }

        var errors = new InputErrors();
        var read = new List<(ObservedOutage Outage, string Source)>();
        foreach (var row in table.Rows)
        {
            errors.Try(() => read.Add((OutageOf(row), row.Place)));
        }

        errors.ThrowIfAny();
        warnings.AddRange(table.Warnings);
        NameList.Warn(
            warnings,
            "These rows have more customers out than customers, and count as all out",
            read.Where(row => row.Outage.PeakOut > row.Outage.Customers).Select(row => row.Source)
        );
        return read;
    }

    private static ObservedOutage OutageOf(TableRow row)
    {
        return new ObservedOutage(
            Name("storm"),
            Name("place"),
            Within("latitude", -90, 90),
            Within("longitude", -180, 180),
            Within("customers", 0, MostCustomers),
            Within("peak_out", 0, MostCustomers),
            Hours("hours_to_half"),
            Hours("hours_to_tenth")
        );

        string Name(string column) =>
            row.Text(column) is { Length: > 0 } text
                ? text
                : throw new InputException(row.Place, $"The column '{column}' is blank, and needs a name.");

        double? Hours(string column) => row.OptionalNumber(column) is null ? null : Within(column, 0, MostHours);

        double Within(string column, double least, double most) =>
            row.Number(column) is var value && value >= least && value <= most
                ? value
                : throw new InputException(
                    row.Place,
                    Invariant($"The column '{column}' must be from {least:N0} to {most:N0}, and is {value}.")
                );
    }
}
