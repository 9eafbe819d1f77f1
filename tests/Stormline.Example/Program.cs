using Stormline.Grid;
using Stormline.Optimization;
using Stormline.Reports;
using Stormline.Studies;
using Stormline.Uncertainty;

// A folder that `stormline init design` wrote, with the outputs of its run in `out`.
var folder = args[0];

var feeder = DssFeeder.Read(Path.Combine(folder, "feeder.dss"));
var flow = feeder.SolvePowerFlow();
Console.WriteLine($"{feeder.Name} takes {feeder.TotalKw:0} kW, and loses {flow.LossKw:0} kW more.");

var storms = new HurricaneSampler(seed: 1) { InlandKm = 15 }.Sample(100);
Console.WriteLine($"{storms.Count(storm => storm.PeakGustMph > 120)} of 100 storms have gusts above 120 mph.");

// The cheapest fleet of 400 kW and 150 kW generators that carries the feeder.
var fleet = new LinearProgram();
var large = fleet.AddVariable(cost: 900, isInteger: true);
var small = fleet.AddVariable(cost: 400, isInteger: true);
fleet.AddConstraint([(400, large), (150, small)], lower: feeder.TotalKw);
var best = fleet.Minimize();
Console.WriteLine($"Rent {best.Values[large]:0} large and {best.Values[small]:0} small, for ${best.Objective:0}.");

var faults = StudyFile.Validate(Path.Combine(folder, "study.json"));
Console.WriteLine(faults.Count == 0 ? "The request is valid." : string.Join('\n', faults));

var files = StudyReport.Render(File.ReadAllText(Path.Combine(folder, "out", "result.json")));
File.WriteAllText(Path.Combine(folder, "report.html"), files["report.html"]);
