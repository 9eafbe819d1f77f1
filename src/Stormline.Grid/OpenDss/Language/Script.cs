using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>Runs a script's commands to learn what circuit it defines. It solves, writes and starts nothing.</summary>
internal sealed class Script
{
    private const int DeepestNesting = 32;
    private const int MostLines = 5_000_000;
    private const int MostFiles = 50_000;
    private const int MostFaults = 200;

    private static readonly Vocabulary Commands = new(
        """
        new edit more m ~ select save show solve enable disable plot reset compile set dump open close redirect help
        quit ? next panel sample clear about calcvoltagebases setkvbase buildy get init export fileedit voltages
        currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses allocateloads formedit totals
        capacity classes userclasses zsc zsc10 zscrefresh ysc puvoltages varvalues varnames buscoords makebuslist
        makeposseq reduce interpolate alignfile top rotate vdiff summary distribute di_plot comparecases yearlycurves
        cd visualize closedi doscmd estimate reconductor _initsnap _solvenocontrol _samplecontrols _docontrolactions
        _showcontrolqueue _solvedirect _solvepflow addbusmarker addmarker uuids guids setloadandgenkv cvrtloadshapes
        nodediff rephase setbusxy updatestorage obfuscate latlongcoords batchedit pstcalc variable reprocessbuses
        clearbusmarkers relcalc var cleanup finishtimestep nodelist newactor clearall wait solveall calcincmatrix
        calcincmatrix_o tear_circuit connect disconnect refine_buslevels remove abort calclaplacian clone fncspublish
        exportoverloads exportvviolations zsc012 aggregateprofiles allpceatbus allpdeatbus totalpowers comhelp gis
        giscoords
        """
    );

    private readonly InputErrors errors = new();
    private readonly Variables variables = new();
    private readonly Stack<string> openFiles = new();
    private readonly Warnings warnings;
    private Circuit circuit = new();
    private Editor editor;
    private ScriptFolder folder;
    private (Circuit Circuit, Statement Command)? cleared;
    private int linesRun;
    private int filesRun;
    private int faults;

    private Script(ScriptFolder folder)
    {
        this.folder = folder;
        warnings = folder.Warnings;
        editor = new Editor(circuit);
    }

    /// <summary>The circuit, as far as it could be read, and the faults that were met.</summary>
    public static (Circuit Circuit, InputErrors Errors) Run(InputFile master, InputFiles files, Warnings warnings)
    {
        var script = new Script(new ScriptFolder(files, master, warnings));
        script.RunFile(master);
        return (script.LastCircuit(), script.errors);
    }

    // Scripts that run a study often tidy up after it.
    private Circuit LastCircuit()
    {
        if (circuit is not { Name: null, BusMentions.Count: 0 } || cleared is not var (before, command))
        {
            return circuit;
        }

        command.Warn("No circuit follows this Clear, so the one before it is read.");
        return before;
    }

    private void RunFile(InputFile file)
    {
        var lines = file.ReadText().Split(["\r\n", "\n", "\r"], StringSplitOptions.TrimEntries);
        if (Array.TrueForAll(lines, line => line.Length == 0))
        {
            warnings.Add(file.Place(1), "The file is empty.");
        }

        openFiles.Push(file.Path);
        int? commentStart = null;
        for (var i = 0; i < lines.Length && faults < MostFaults; i++)
        {
            var statement = new Statement(file, i + 1, ++linesRun, folder);
            commentStart ??= lines[i].StartsWith("/*", StringComparison.Ordinal) ? i + 1 : null;
            if (linesRun > MostLines || filesRun > MostFiles)
            {
                errors.Add(
                    statement.Place,
                    "The script runs more lines or files than any feeder has. Look for a Redirect that repeats."
                );
                faults = MostFaults;
            }
            else if (commentStart is null)
            {
                var succeeded = errors.Try(() => RunLine(lines[i], statement));
                faults += succeeded ? 0 : 1;
            }
            else if (lines[i].Split("*/", 2) is [_, var rest])
            {
                commentStart = null;
                if (rest.Any(char.IsLetter))
                {
                    statement.Warn("As in OpenDSS, the text after */ is part of the comment.");
                }
            }
        }

        if (commentStart is { } start)
        {
            warnings.Add(file.Place(start), "This /* is not closed, so the rest of the file is a comment.");
        }

        openFiles.Pop();
    }

    private void RunLine(string line, Statement statement)
    {
        var tokens = Lexer.Split(line.StartsWith('~') ? line.Insert(1, " ") : line, statement);
        if (tokens.Count == 0)
        {
            return;
        }

        var (name, word, _) = tokens[0];
        var command = name is not null
            ? null
            : Commands.Find(word)
                ?? throw statement.Fault(
                    $"'{Excerpt.Of(word)}' is not a command of OpenDSS.{Spelling.Suggest(word, Commands.Words)}"
                );
        tokens = tokens.ConvertAll(variables.Substitute);
        if (command is null)
        {
            editor.Assign(tokens, statement);
        }
        else
        {
            Run(command, tokens[1..], statement);
        }
    }

    private void Run(string command, List<Token> arguments, Statement statement)
    {
        string Target() =>
            arguments is [{ Text.Length: > 0 } first, ..]
                ? first.Text
                : throw statement.Fault($"The command '{command}' needs a name after it.");

        if (command is "solve" or "calcvoltagebases" or "buildy")
        {
            circuit.Solves.Add(statement);
        }

        switch (command)
        {
            case "new":
                editor.New(Target(), arguments[1..], statement);
                break;
            case "edit":
                editor.EditIfDefined(Target(), arguments[1..], statement);
                break;
            case "select":
                editor.Edit(Target(), [], statement);
                break;
            case "more" or "m" or "~":
                editor.More(arguments, statement);
                break;
            case "batchedit":
                editor.BatchEdit(Target(), arguments[1..], statement);
                break;
            case "enable" or "disable":
                editor.Enable(Target(), command == "enable", statement);
                break;
            case "open" or "close":
                editor.Switch(Target(), command == "open", arguments[1..], statement);
                break;
            case "redirect" or "compile":
                Redirect(folder.Open(Target(), statement), staysThere: command == "compile", statement);
                break;
            case "cd":
                folder = folder.Enter(Target());
                break;
            case "set" or "solve":
                folder = Settings.Apply(arguments, circuit, editor, statement) is { } dataPath
                    ? folder.Enter(dataPath)
                    : folder;
                break;
            case "clear" or "clearall":
                Clear(statement);
                break;
            case "var":
                arguments.ForEach(variables.Define);
                break;
            case "buscoords" or "latlongcoords":
                BusCommands.ReadPositions(Target(), latitudeFirst: command == "latlongcoords", circuit, statement);
                break;
            case "setbusxy":
                BusCommands.SetPosition(arguments, circuit, statement);
                break;
            case "setkvbase":
                BusCommands.SetBaseKv(arguments, circuit, statement);
                break;
            case "allocateloads" or "estimate":
                circuit.Allocation = statement;
                break;
            case "makeposseq" or "reduce" or "reconductor" or "remove" or "setloadandgenkv" or "doscmd":
                statement.Warn(
                    $"The command '{command}' is not run, and in OpenDSS it may change the circuit.",
                    command
                );
                break;
            default:
                // The rest solve, plot or report.
                break;
        }
    }

    private void Redirect(InputFile file, bool staysThere, Statement statement)
    {
        if (openFiles.Contains(file.Path, StringComparer.OrdinalIgnoreCase))
        {
            throw statement.Fault(
                $"The files redirect in a cycle: {string.Join(" -> ", openFiles.Reverse().Append(file.Path))}."
            );
        }

        if (openFiles.Count >= DeepestNesting)
        {
            throw statement.Fault($"The files redirect more than {DeepestNesting} deep.");
        }

        var before = folder;
        filesRun++;
        folder = folder with { Anchor = file };
        RunFile(file);
        folder = staysThere ? folder with { Anchor = file } : before;
    }

    // The default frequency outlives a Clear, and scripts often set it first.
    private void Clear(Statement statement)
    {
        cleared = circuit.Name is null ? cleared : (circuit, statement);
        var frequency = circuit.Options.GetValueOrDefault("defaultbasefrequency");
        circuit = new Circuit();
        editor = new Editor(circuit);
        if (frequency is not null)
        {
            circuit.Options[frequency.Name] = frequency;
        }
    }
}
