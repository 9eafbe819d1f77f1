using Stormline.Inputs;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>Reads a microgrid's loads.</summary>
internal static class LoadTable
{
    private const double Largest = 1e9;

    /// <returns>Each load, and whether its table says which are critical.</returns>
    public static List<(WholeLoad Load, bool IsMarked)> Read(
        InputFile file,
        string microgrid,
        RestorationRequest request,
        InputErrors errors,
        List<string> warnings
    )
    {
        var table = Table.Read(file, ["load", "kw"], ["weight", "profile"], ["critical", "min_on_h", "min_off_h"]);
        warnings.AddRange(table.Warnings);
        if (table.Rows.Count == 0)
        {
            errors.Add(table.Place, "The table has no loads.");
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var loads = table.Rows.Select(row => errors.Try(() => LoadOf(row))).OfType<WholeLoad>();
        return [.. loads.Select(load => (load, table.Has("critical")))];

        WholeLoad LoadOf(TableRow row)
        {
            var name = row.Text("load");
            if (name.Length == 0)
            {
                errors.Add(row.Place, "The load needs a name.");
            }
            else if (!names.Add(name))
            {
                errors.Add(row.Place, $"The load '{Excerpt.Of(name)}' is listed twice.");
            }
            else if (row == table.Rows[^1] && IsTotal(name))
            {
                errors.Add(row.Place, "This looks like a row of totals. Remove it, or give the load another name.");
            }

            var (nominalKw, weight) = (Amount(row, "kw"), table.Has("weight") ? Amount(row, "weight") : 1);
            double[] kw = [.. Profile(row, request).Select(factor => factor * nominalKw)];
            if (kw.DefaultIfEmpty().Max() > Island.LargestKw)
            {
                errors.Add(row.Place, "The column 'kw', times the profile, must not be above 1e8. Is it in watts?");
            }

            var hours = Timeline.Of(request).StepHours;
            var byEnergy = request.Measure == ResilienceMeasure.WeightedEnergy;
            var worth = Array.ConvertAll(kw, stepKw => weight * hours * (byEnergy ? stepKw : 1));
            int Steps(string column, double otherwise)
            {
                // Ten minutes may be written as 0.1667 h.
                var steps = (row.OptionalNumber(column) is null ? otherwise : Amount(row, column)) / hours;
                return (int)Math.Clamp(Math.Ceiling(steps - 0.01), 1, Math.Max(1, request.Steps));
            }

            return new WholeLoad(name, microgrid, weight, kw, worth)
            {
                IsCritical = row.IsYes("critical"),
                MinOnSteps = Steps("min_on_h", request.Operation.MinOnHours),
                MinOffSteps = Steps("min_off_h", request.Operation.MinOffHours),
            };
        }
    }

    /// <summary>Makes the weightiest loads critical, where their table does not say which are.</summary>
    /// <returns>The loads, and the weight that was taken.</returns>
    public static (List<WholeLoad> Loads, double? CriticalWeight) Rank(
        List<(WholeLoad Load, bool IsMarked)> read,
        double? criticalWeight
    )
    {
        var weights = read.ConvertAll(row => row.Load.Weight);
        var isRanked = weights.Count == 1 || weights.Exists(weight => weight != 1);
        criticalWeight ??= isRanked && weights.Max() > 0 && !read.Exists(row => row.IsMarked) ? weights.Max() : null;
        return (
            read.ConvertAll(row =>
                row.IsMarked ? row.Load : row.Load with { IsCritical = row.Load.Weight >= criticalWeight }
            ),
            criticalWeight
        );
    }

    private static bool IsTotal(string name) =>
        name.ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    private static double Amount(TableRow row, string column) =>
        row.Number(column) is >= 0 and <= Largest and var amount
            ? amount
            : throw new InputException(row.Place, $"The column '{column}' must not be negative, nor above 1e9.");

    private static IEnumerable<double> Profile(TableRow row, RestorationRequest request)
    {
        var name = row.Text("profile");
        return name.Length == 0
            ? Enumerable.Repeat(1.0, request.Steps)
            : request
                .Profiles.FirstOrDefault(profile =>
                    profile.Key.Equals(name, StringComparison.OrdinalIgnoreCase)
                    || profile.Key == NumberText.AsName(name)
                )
                .Value
                ?? throw new InputException(
                    row.Place,
                    "The request's profiles have none named "
                        + $"'{Excerpt.Of(name)}'.{Spelling.Suggest(name, request.Profiles.Keys)}"
                );
    }
}
