using System.Text.Json;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Tests.Support;
using static Stormline.Studies.Tests.Restoration.RestorationCases;

namespace Stormline.Studies.Tests.Restoration;

public class LiveOutageTests
{
    private readonly Clock clock = new();
    private readonly LiveOutage outage = Begin(Files());

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ADayObservedLiveGoesAsInTheBacktest()
    {
        var backtest = Run(
            Small with
            {
                Backtest = new() { Days = 1, Policies = [Policy.Updated] },
            }
        ).Outage.Steps;

        foreach (var step in backtest)
        {
            Assert.Equal(step.CountedOnKw, Advance()!.CountedOnKw, 1e-6);
            Observe(
                JsonSerializer.Serialize(new { step = step.Step, renewables = new { turbine = step.RenewableKw } })
            );
        }

        Assert.Null(Advance());
        Assert.Equal(backtest.Select(step => step.Loads), outage.Record().Steps.Select(step => step.Loads));
    }

    [Fact]
    public void MeasuredFuelAndChargeOverrideTheEstimates()
    {
        Advance();
        Observe(
            """
            { "step": 1, "renewables": { "TURBINE": 0 },
              "generators": { "diesel": { "energyKwh": 0 } }, "storage": { "battery": { "soc": 0 } } }
            """
        );

        var village = Advance()!.Microgrids.Single();

        Assert.Equal(new GeneratorInstruction(0, 0), village.Generators["diesel"]);
        Assert.Equal(0, village.Storage["battery"].Soc);
        Assert.Empty(village.Serve);
        Assert.Contains("'clinic' is off: too little power or fuel", Advance()!.Warnings[0]);
    }

    [Fact]
    public void ALoadThatWentOffStaysOffForItsLeastTime()
    {
        Instruction After(int step, int fuelKwh)
        {
            Observe(
                $$"""
                { "step": {{step}}, "renewables": { "turbine": 0 },
                  "generators": { "diesel": { "energyKwh": {{fuelKwh}} } }, "storage": { "battery": { "soc": 0 } } }
                """
            );
            return Advance()!;
        }

        Instruction[] told = [Advance()!, After(1, 0), After(2, 9_000), After(3, 9_000)];

        Assert.Equal([true, false, false, true], told.Select(one => one.Microgrids[0].Serve.Contains("clinic")));
        Assert.Contains("its least time off is not over", told[2].Warnings[0]);
        Assert.Equal(told[0].Warnings, told[3].Warnings);
    }

    [Fact]
    public void AMissingObservationIsGivenUpOnAndALateOneStillCounts()
    {
        var first = Advance()!;
        clock.Now += TimeSpan.FromMinutes(64);
        Assert.Equal(1, Advance()!.Step);

        clock.Now += TimeSpan.FromMinutes(1);
        var second = Advance()!;
        Assert.Equal([1], second.UnobservedSteps);
        Assert.Equal(first.ObservationDue.AddHours(1), second.ObservationDue);

        Assert.Equal(
            Reception.Late,
            Observe(
                """{ "step": 1, "renewables": { "turbine": 150 }, "generators": { "diesel": { "energyKwh": 900 } } }"""
            )
        );
        Assert.Equal(JsonSerializer.Serialize(second), JsonSerializer.Serialize(Advance()));

        Observe("""{ "step": 2, "renewables": { "turbine": 200 } }""");
        var third = Advance()!;
        Assert.Empty(third.UnobservedSteps);
        Assert.Equal(
            900 - second.Microgrids[0].Generators["diesel"].Kw,
            third.Microgrids[0].Generators["diesel"].EnergyKwh,
            0.01
        );
    }

    [Fact]
    public void EachStepTakesOneObservationInTurn()
    {
        static string Wind(int step, int kw) => $$"""{ "step": {{step}}, "renewables": { "turbine": {{kw}} } }""";
        Assert.Equal(Reception.Early, Observe(Wind(1, 50)));
        Advance();

        Assert.Equal(
            [Reception.Early, Reception.Accepted, Reception.Repeated, Reception.Contradicting, Reception.Accepted],
            new[] { Wind(2, 50), Wind(1, 50), Wind(1, 50), Wind(1, 60), Wind(2, 70) }.Select(Observe).ToList()
        );
        Assert.Equal(3, Advance()!.Step);
        Assert.Equal([50, 70], outage.Record().Steps.Select(step => step.RenewableKw));
    }

    [Fact]
    public void EveryFaultOfAnObservationIsNamed()
    {
        const string Faulty = """
            { "step": 9, "renewables": { "turbine": 90000 }, "generators": { "gas": {} },
              "storage": { "battery": { "soc": 80 } } }
            """;

        Assert.Equal(
            ["$.storage.battery.soc", "$.generators.gas", "$.step", "$.renewables.turbine"],
            Assert.Throws<InputException>(() => Observe(Faulty)).Errors.Select(error => error.Place)
        );
    }

    [Fact]
    public void AnInstructionCarriesTheWarningsOfALoadTable() =>
        Assert.Contains(
            Begin(Files(loads: "load,kw,importance\nclinic,60,10")).Advance(clock, Token)!.Warnings,
            warning => warning.Contains("importance", StringComparison.Ordinal)
        );

    private static LiveOutage Begin(InputFiles files)
    {
        var (study, store) = (Load(Small with { Live = new() }, files), new StudyDriver.MemoryStore());
        var facts = new RoundFacts(Standing.Start, null, 1, null);
        foreach (var (index, _) in study.Plan(0, facts, store, Token).Work.Index())
        {
            study.Work(0, index, store, Token);
        }

        study.Plan(1, facts, store, Token);
        return study.Live(store)!;
    }

    private Instruction? Advance() => outage.Advance(clock, Token);

    private Reception Observe(string json) =>
        outage.Receive(outage.ReadObservation(RequestReader.Parse(InputFile.FromText("observation", json))));

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
