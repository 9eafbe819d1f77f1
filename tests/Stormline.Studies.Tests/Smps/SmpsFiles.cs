using System.Text.Json;
using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Smps;
using Stormline.Studies.Tests.Support;

namespace Stormline.Studies.Tests.Smps;

internal sealed record SmpsFiles(string Core, string Time, string Stoch)
{
    /// <summary>Order at 1 each, and sell at 3 up to a demand of 10, 20 or 40.</summary>
    public static SmpsFiles Newsvendor { get; } =
        new(
            """
            NAME news
            ROWS
             N cost
             L stock
             L demand
            COLUMNS
             order cost 1 stock -1
             sold cost -3 stock 1
             sold demand 1
            RHS
             rhs demand 10
            ENDATA
            """,
            """
            TIME news
            PERIODS
             order cost first
             sold stock second
            ENDATA
            """,
            """
            STOCH news
            INDEP DISCRETE
             rhs demand 10 second 0.3
             rhs demand 20 second 0.4
             rhs demand 40 second 0.3
            ENDATA
            """
        );

    /// <summary>The farmer of Birge and Louveaux, whose yields are entries of the matrix.</summary>
    public static SmpsFiles Farmer { get; } =
        new(
            """
            NAME farmer
            ROWS
             N cost
             L land
             G wheat
             G corn
             G beets
            COLUMNS
             sowWheat cost 150 land 1
             sowWheat wheat 2.5
             sowCorn cost 230 land 1
             sowCorn corn 3
             sowBeets cost 260 land 1
             sowBeets beets 20
             buyWheat cost 238 wheat 1
             buyCorn cost 210 corn 1
             sellWheat cost -170 wheat -1
             sellCorn cost -150 corn -1
             sellQuota cost -36 beets -1
             sellExtra cost -10 beets -1
            RHS
             b land 500 wheat 200
             b corn 240
            BOUNDS
             UP bnd sellQuota 6000
            ENDATA
            """,
            """
            TIME farmer
            PERIODS IMPLICIT
             sowWheat land one
             buyWheat wheat two
            ENDATA
            """,
            """
            STOCH farmer
            SCENARIOS DISCRETE MULTIPLY
             SC good ROOT 0.33333 two
              sowWheat wheat 1.2
              sowCorn corn 1.2
              sowBeets beets 1.2
             SC fair ROOT 0.33333 two
             SC poor ROOT 0.33333 two
              sowWheat wheat 0.8
              sowCorn corn 0.8
              sowBeets beets 0.8
            ENDATA
            """
        );

    public SmpsStudy Load(string method = "auto", double alpha = 0, Dictionary<string, double>? plan = null) =>
        SmpsStudy.Load(
            RequestReader.Parse(
                InputFile.FromText(
                    "study.json",
                    JsonSerializer.Serialize(
                        new
                        {
                            kind = "smps",
                            problem = "p.cor",
                            risk = new { alpha },
                            plan,
                            solve = new { method, gap = 1e-7 },
                        }
                    )
                )
            ),
            new UploadedFiles([
                InputFile.FromText("p.cor", Core),
                InputFile.FromText("p.tim", Time),
                InputFile.FromText("p.sto", Stoch),
            ])
        );

    public SmpsResult Run(string method = "auto", double alpha = 0, Dictionary<string, double>? plan = null)
    {
        using var study = Load(method, alpha, plan);
        return (SmpsResult)StudyDriver.Run(study).Result;
    }

    /// <summary>Replaces a text wherever it stands in the three files.</summary>
    public SmpsFiles With(string text, string replacement)
    {
        Assert.Contains(text, Core + Time + Stoch, StringComparison.Ordinal);
        return new SmpsFiles(Replace(Core), Replace(Time), Replace(Stoch));

        string Replace(string file) => file.Replace(text, replacement, StringComparison.Ordinal);
    }
}
