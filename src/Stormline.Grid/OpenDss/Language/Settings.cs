using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// The options of <c>Set</c> and <c>Solve</c> that bear on the circuit. The others steer solvers and plots.
/// </summary>
internal static class Settings
{
    private const int ShortestAbbreviation = 4;

    private static readonly Vocabulary Options = new(
        """
        element year frequency object loadmodel loadmult %growth allowduplicates voltagebases controlmode genmult
        allocationfactors cktmodel pricesignal basefrequency datapath %normal defaultbasefrequency earthmodel cfactors
        seasonrating longlinecorrection
        """
    );

    /// <summary>Keeps the options in the circuit, and gives the new directory if they name one.</summary>
    public static string? Apply(List<Token> arguments, Circuit circuit, Editor editor, Statement statement)
    {
        string? dataPath = null;
        foreach (var (written, text, _) in arguments.Where(argument => argument.Name?.Length >= ShortestAbbreviation))
        {
            var option = new Property(Options.Find(written!) ?? written!, text, statement);
            switch (option.Name)
            {
                case "datapath":
                    dataPath = text;
                    break;
                case "allocationfactors" or "cfactors":
                    editor.BatchEdit("Load..*", [new Token(option.Name.TrimEnd('s'), text, false)], statement);
                    break;
                case "basefrequency" or "defaultbasefrequency":
                    circuit.Options["defaultbasefrequency"] = option with { Name = "defaultbasefrequency" };
                    break;
                case "earthmodel":
                    circuit.EarthModels.Add(option);
                    break;
                case "element" or "object" when text.Contains('.'):
                    editor.EditIfDefined(text, [], statement);
                    break;
                case "frequency" when option.Number() != circuit.FrequencyHz:
                case "allowduplicates" or "seasonrating" or "longlinecorrection" when option.Flag():
                case "cktmodel" when option.Choice("multiphase", "positive") == "positive":
                case "%normal":
                    statement.Warn($"Set {option.Name}={text} is not applied.");
                    break;
                case var known when Options.Find(known) is not null:
                    circuit.Options[known] = option;
                    break;
                case var unknown when Meant(unknown) is { } meant:
                    throw statement.Fault($"'{unknown}' is not an option of OpenDSS. Did you mean '{meant}'?");
            }
        }

        return dataPath;
    }

    // Short names are left out, because they lie too close to options that do exist.
    private static string? Meant(string written) =>
        Options.Words.FirstOrDefault(word => word.Length > 7 && Spelling.IsSlip(written, word));
}
