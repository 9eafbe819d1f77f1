using Stormline.Benchmarks;

IBenchmark[] all =
[
    new DesignGaps(),
    new AgainstOnePiece(),
    new ScenarioScaling(),
    new Siplib(),
    new LargeDesign(),
    new RealFeeders(),
    new RoundOverhead(),
    new WorkerScaling(),
    new SweepScaling(),
    new PreparednessSeeds(),
    new RestorationRisk(),
    new RestorationPolicies(),
    new RestorationPayoff(),
    new RestorationLive(),
    new IslandingScale(),
    new PickupStrategies(),
    new RealIslands(),
    new StormSampling(),
    new FeederStorms(),
    new ClimateFit(),
    new ImpactScale(),
    new StormFit(),
    new StormCheck(),
    new StormTotals(),
    new FeederReading(),
];

var chosen = args is ["all"]
    ? all
    : [.. args.Select(name => Array.Find(all, benchmark => benchmark.Name == name)).OfType<IBenchmark>()];
if (chosen.Length < Math.Max(1, args.Length))
{
    Console.Error.WriteLine("Name one or more benchmarks, or 'all':");
    Console.Error.WriteLine(string.Join('\n', all.Select(benchmark => $"  {benchmark.Name,-16} {benchmark.Summary}")));
    return 2;
}

foreach (var benchmark in chosen)
{
    Console.WriteLine($"## {benchmark.Name}\n\n{benchmark.Summary}\n");
    Console.WriteLine($"{await benchmark.RunAsync()}\n");
}

return 0;
