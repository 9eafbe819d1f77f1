using System.Text.Json.Nodes;

namespace Stormline.Studies.Sweep;

/// <summary>Counts the plans that hold each investment. It reads any kind's <c>plan</c>, as lists of items.</summary>
internal sealed class PlanAgreement
{
    private readonly Dictionary<(string List, string Item), int> counts = [];
    private readonly SortedSet<string> lists = new(StringComparer.Ordinal);

    public int Plans { get; private set; }

    public void Add(JsonObject plan)
    {
        Plans++;
        foreach (var (list, value) in plan)
        {
            lists.Add(list);
            foreach (var item in Items(value).OfType<JsonNode>().Select(item => item.ToJsonString()).Distinct())
            {
                counts[(list, item)] = counts.GetValueOrDefault((list, item)) + 1;
            }
        }
    }

    public IReadOnlyList<SweepInvestment> Investments() =>
        [
            .. counts
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key.List, StringComparer.Ordinal)
                .ThenBy(count => count.Key.Item, StringComparer.Ordinal)
                .Select(count => new SweepInvestment(count.Key.List, JsonNode.Parse(count.Key.Item)!, count.Value)),
        ];

    public JsonObject Agreed()
    {
        var agreed = Investments()
            .Where(investment => investment.Plans == Plans)
            .ToLookup(investment => investment.List);
        return new JsonObject(
            lists.Select(list =>
                KeyValuePair.Create(
                    list,
                    (JsonNode?)new JsonArray([.. agreed[list].Select(investment => investment.Item)])
                )
            )
        );
    }

    // A map, such as crews by region, counts as a list of its entries.
    private static IEnumerable<JsonNode?> Items(JsonNode? value) =>
        value switch
        {
            JsonArray items => items,
            JsonObject entries => entries.Select(entry => new JsonObject { [entry.Key] = entry.Value?.DeepClone() }),
            _ => [value],
        };
}
