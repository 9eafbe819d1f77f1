using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Smps;

/// <summary>A number of the core that a scenario replaces.</summary>
/// <param name="Column">Null for the right-hand side.</param>
internal readonly record struct Change(int Row, int? Column, double Value);

/// <param name="Changes">Where two name one place, the later holds.</param>
internal sealed record SmpsScenario(string Name, double Probability, List<Change> Changes);

/// <summary>Reads a stochastic file: listed scenarios, and independent discrete entries and blocks.</summary>
internal sealed class StochReader(CoreProblem core, Stages stages)
{
    // Each is a random element that is independent of the others, with its outcomes.
    private readonly List<(string Place, List<SmpsScenario> Outcomes)> elements = [];
    private readonly Dictionary<string, List<SmpsScenario>> byName = [];

    public static List<SmpsScenario> Read(InputFile file, CoreProblem core, Stages stages)
    {
        var reader = new StochReader(core, stages);
        foreach (
            var (header, lines) in MpsLine
                .Sections(file)
                .Where(section => section.Header.Keyword is not ("STOCH" or "NAME"))
        )
        {
            reader.ReadSection(header, lines);
        }

        return reader.Combine(file);
    }

    private void ReadSection(MpsLine header, List<MpsLine> lines)
    {
        if (header.Keyword is not ("SCENARIOS" or "INDEP" or "BLOCKS"))
        {
            throw header.Unsupported($"The section {Excerpt.Of(header.Keyword)}");
        }

        var words = header.Fields.Skip(1).Select(word => word.ToUpperInvariant()).ToList();
        if (words.Find(word => word is not ("DISCRETE" or "REPLACE" or "ADD" or "MULTIPLY")) is { } other)
        {
            throw header.Fault(
                $"The distribution {Excerpt.Of(other)} is not supported. "
                    + "Only DISCRETE is: sample it into scenarios first."
            );
        }

        Func<double, double, double> apply =
            words.Contains("ADD") ? (old, value) => old + value
            : words.Contains("MULTIPLY") ? (old, value) => old * value
            : (_, value) => value;
        SmpsScenario? outcome = null;
        foreach (var line in lines)
        {
            if (header.Keyword == "INDEP")
            {
                var change = ChangeAt(line, field: 1, apply);
                Element($"entry {change.Row} {change.Column}", line)
                    .Add(new SmpsScenario("", Probability(line, Math.Max(3, line.Fields.Length - 1)), [change]));
            }
            else if (
                line.Keyword == (header.Keyword == "SCENARIOS" ? "SC" : "BL")
                && line.Fields.Length >= 4
                && !core.HasColumn(line.Text(0))
            )
            {
                outcome = header.Keyword == "SCENARIOS" ? StartScenario(line) : StartBlock(line);
            }
            else
            {
                RefuseBounds(line);
                (outcome ?? throw line.Fault("An entry comes before the first SC or BL line.")).Changes.AddRange(
                    line.PairsFrom(1).Select(field => ChangeAt(line, field, apply))
                );
            }
        }
    }

    // A scenario starts as a copy of its parent.
    private SmpsScenario StartScenario(MpsLine line)
    {
        var (scenarios, parent) = (Element("scenarios", line), line.Text(2).Trim('\''));
        var inherited = parent.Equals("ROOT", StringComparison.OrdinalIgnoreCase)
            ? []
            : scenarios.Find(scenario => scenario.Name == parent)?.Changes
                ?? throw line.Fault($"No earlier scenario is named '{Excerpt.Of(parent)}'.");
        scenarios.Add(new SmpsScenario(line.Text(1), Probability(line, 3), [.. inherited]));
        return scenarios[^1];
    }

    // A block's later outcomes list only what differs from its first.
    private SmpsScenario StartBlock(MpsLine line)
    {
        var outcomes = Element($"block {line.Text(1)}", line);
        outcomes.Add(new SmpsScenario("", Probability(line, 3), [.. outcomes.FirstOrDefault()?.Changes ?? []]));
        return outcomes[^1];
    }

    private List<SmpsScenario> Element(string name, MpsLine line)
    {
        if (byName.TryAdd(name, []))
        {
            elements.Add((line.Place, byName[name]));
        }

        return byName[name];
    }

    private Change ChangeAt(MpsLine line, int field, Func<double, double, double> apply)
    {
        RefuseBounds(line);
        var row = core.Row(line.Text(field), line.Place);
        var target = core.Rows[row];
        if (target.Sense != 'N' && !stages.LateRows[row])
        {
            throw line.Unsupported($"A random value in the first-stage row '{target.Name}'");
        }

        int? column =
            core.RhsNames.Contains(line.Text(0)) && !core.HasColumn(line.Text(0))
                ? null
                : core.Column(line.Text(0), line.Place);
        return new Change(
            row,
            column,
            apply(
                column is { } index ? target.Coefficients.GetValueOrDefault(index) : target.Rhs,
                line.Number(field + 1)
            )
        );
    }

    private void RefuseBounds(MpsLine line)
    {
        if (
            !core.HasColumn(line.Text(0))
            && line.Keyword is "UP" or "LO" or "FX" or "UI" or "LI" or "RANGES" or "RANGE" or "RNG"
        )
        {
            throw line.Fault(
                $"A random bound or range ({line.Keyword}) is not supported. "
                    + "Write it as a row with a random right-hand side."
            );
        }
    }

    private static double Probability(MpsLine line, int field) =>
        line.Number(field) is >= 0 and <= 1 and var probability
            ? probability
            : throw line.Fault($"The probability {line.Text(field)} is not between 0 and 1.");

    private List<SmpsScenario> Combine(InputFile file)
    {
        var count =
            elements.Count == 0 ? 0 : elements.Aggregate(1.0, (product, element) => product * element.Outcomes.Count);
        if (count is 0 or > ScenarioOptions.MostScenarios)
        {
            throw new InputException(
                file.Path,
                FormattableString.Invariant(
                    $"The file gives {count:G6} scenarios. It needs from 1 to {ScenarioOptions.MostScenarios}."
                )
            );
        }

        List<SmpsScenario> all = [new("", 1, [])];
        foreach (var (place, outcomes) in elements)
        {
            var probabilities = Probabilities.Normalize([.. outcomes.Select(outcome => outcome.Probability)], place);
            all =
            [
                .. all.SelectMany(sofar =>
                    outcomes.Select(
                        (outcome, index) =>
                            new SmpsScenario(
                                elements.Count == 1 ? outcome.Name : "",
                                sofar.Probability * probabilities[index],
                                [.. sofar.Changes, .. outcome.Changes]
                            )
                    )
                ),
            ];
        }

        return
        [
            .. all.Select(
                (scenario, index) => scenario.Name == "" ? scenario with { Name = $"{index + 1}" } : scenario
            ),
        ];
    }
}
