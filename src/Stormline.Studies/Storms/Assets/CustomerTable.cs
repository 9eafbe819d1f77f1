using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Assets;

/// <summary>The table that says whom each load serves.</summary>
internal sealed class CustomerTable
{
    private const double MostCustomers = 10_000_000;

    private static readonly string[] Columns = ["customers", "class", "critical", "priority"];

    private readonly Entry?[] entries;

    private CustomerTable(Entry?[] entries) => this.entries = entries;

    /// <summary>By load.</summary>
    public IReadOnlyList<double> Priorities => [.. entries.Select(entry => entry?.Priority ?? 1)];

    public static CustomerTable Read(
        LoadOptions loads,
        Feeder feeder,
        InputFiles files,
        InputErrors errors,
        List<string> warnings
    )
    {
        var rows = new NamedRows("load", [.. feeder.Loads.Names], Columns);
        return new CustomerTable(rows.Read(loads.Customers, "$.loads.customers", files, errors, warnings, ReadRow));

        Entry ReadRow(RowCells row, int? _)
        {
            var usualPriority = row.IsYes("critical") ? loads.CriticalPriority : 1;
            return new Entry(
                row.Amount("customers", MostCustomers),
                row.Choice("class", "residential", "small-business", "large-business") is not (null or "residential"),
                row.Amount("priority", LoadPriorities.Highest) ?? usualPriority
            );
        }
    }

    /// <summary>The feeder with these customers. A business that no file counts is one, whatever its kW.</summary>
    public Feeder AddTo(Feeder feeder) =>
        feeder with
        {
            Loads = new(
                feeder.Loads.Zip(entries, (load, entry) =>
                    load with
                    {
                        Customers = entry?.Customers ?? load.Customers ?? (entry is { IsBusiness: true } ? 1 : null),
                    }
                )
            ),
        };

    /// <summary>Null when files count the customers of every load.</summary>
    public static string? EstimateWarning(Feeder feeder) =>
        feeder.Loads.Count(load => load is { Customers: null, Kw: > 0 }) is > 0 and var estimated
            ? $"No file gives the customers of {estimated} of the loads, so they are estimated as one for each "
                + $"{NetworkLoad.KwPerCustomer} kW. Give them in loads.customers."
            : null;

    private sealed record Entry(double? Customers, bool IsBusiness, double Priority);
}
