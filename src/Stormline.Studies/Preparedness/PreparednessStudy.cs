using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Model;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Running;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Preparedness;

/// <summary>Chooses what to stage, for a storm that is on its way.</summary>
internal sealed class PreparednessStudy(PreparednessCase input)
    : StormStudy<Staging, StormReview, StormOutcome[]>(new Planner(input))
{
    public static PreparednessStudy Load(JsonObject json, InputFiles files) => new(PreparednessCase.Read(json, files));

    private sealed class Planner(PreparednessCase input) : IStormPlanner<Staging, StormReview, StormOutcome[]>
    {
        public StormRequest Request => input.Request;

        public IReadOnlyList<string> Warnings => input.Warnings;

        public StormSource Storms => input.Storms;

        public RadialNetwork Network => input.Rules.Network;

        public AcAudit AcAudit => input.AcAudit;

        public Staging? Given => input.Given;

        public Staging Nothing => input.Rules.Unprepared;

        public PosedProblem<Staging> Pose(IReadOnlyList<StormScenario> storms, double alpha)
        {
            var outages = storms.Select((storm, number) => input.OutageOf(storm, number));
            var problem = new PreparednessProblem(input.Rules, [.. outages], alpha);
            return new(problem, problem.Variables.ToStaging, problem.Variables.ToPlan);
        }

        public Reviewed<StormReview> Review(Staging plan, StormScenario storm, int number, IStudyStore store)
        {
            var schedule = new Scheduler(input.OutageOf(storm, number), plan, CancellationToken.None).Best();
            store.Keep(ScheduleBlob(number), StormSchedule.Of(schedule));
            return StormReview.Of(input, schedule);
        }

        public StormOutcome[] Try(IReadOnlyList<Staging> plans, StormScenario storm, int number, int sample)
        {
            var outage = input.OutageOf(storm, number, sample);
            return
            [
                .. plans
                    .Select(plan => new Scheduler(outage, plan, CancellationToken.None))
                    .Select(scheduler => StormReview.OutcomeOf(sample > 0 ? scheduler.Quick() : scheduler.Best())),
            ];
        }

        public StudyOutput Conclude(StormFindings<Staging, StormReview, StormOutcome[]> found, IStudyStore store)
        {
            var summary = new PreparednessSummary(input, found);
            var schedules = ShedLists.Fitted(
                summary.WorstFirst.Select(number => store.Read<StormSchedule>(ScheduleBlob(number)))
            );
            var json = JsonSerializer.Serialize(new { SchemaVersion = 1, Schedules = schedules }, StudyJson.Options);
            return new StudyOutput(
                summary.ToResult(schedules[0]),
                [new("schedules.json", json), .. new StormShelf(input.Storms).Files(found.Storms, input.ExposedLines)]
            );
        }

        private static string ScheduleBlob(int number) => $"schedules/{number:D5}";
    }
}
