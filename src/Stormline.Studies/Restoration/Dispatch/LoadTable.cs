using Stormline.Inputs;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>Reads a microgrid's loads.</summary>
internal static class LoadTable
{
    private const double Largest = 1e9;

    public static List<WholeLoad> Read(
        InputFile file,
        string microgrid,
        RestorationRequest request,
        InputErrors errors,
        List<string> warnings
    )
    {
        var table = Table.Read(file, ["load", "kw"], ["weight", "profile"]);
        warnings.AddRange(table.Warnings);
        if (table.Rows.Count == 0)
        {
            errors.Add(table.Place, "The table has no loads.");
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. table.Rows.Select(row => errors.Try(() => LoadOf(row))).OfType<WholeLoad>()];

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
            var hours = Timeline.Of(request).StepHours;
            var byEnergy = request.Measure == ResilienceMeasure.WeightedEnergy;
            var worth = Array.ConvertAll(kw, stepKw => weight * hours * (byEnergy ? stepKw : 1));
            return new WholeLoad(name, microgrid, weight, kw, worth);
        }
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
