using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Design.Review;
using Stormline.Studies.Networks;
using Stormline.Studies.Running;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Design;

/// <summary>Chooses what to build, for the storms of years to come.</summary>
internal sealed class DesignStudy(DesignCase input)
    : StormStudy<Investment, StormReview, FreshCost>(new Planner(input))
{
    public static DesignStudy Load(JsonObject json, InputFiles files) => new(DesignCase.Read(json, files));

    private sealed class Planner(DesignCase input) : IStormPlanner<Investment, StormReview, FreshCost>
    {
        public StormRequest Request => input.Request;

        public IReadOnlyList<string> Warnings => input.Warnings;

        public StormSource Storms => input.Storms;

        public RadialNetwork Network => input.Network;

        public AcAudit AcAudit => input.AcAudit;

        public Investment? Given => input.Given;

        public Investment Nothing => input.Space.Nothing;

        public PosedProblem<Investment> Pose(IReadOnlyList<StormScenario> storms, double alpha)
        {
            var timelines = storms.Select(storm => input.TimelineOf(storm));
            var problem = new DesignProblem(input.Space, input.Rules, [.. timelines]);
            return new(problem, problem.Variables.ToInvestment, problem.Variables.ToPlan);
        }

        public Reviewed<StormReview> Review(Investment plan, StormScenario storm, int number, IStudyStore store) =>
            StormReview.Of(input, plan, input.TimelineOf(storm));

        public FreshCost Try(IReadOnlyList<Investment> plans, StormScenario storm, int number, int sample) =>
            Validation.CostOn(input, plans[0], storm);

        public Replicate? Replicate(Investment plan, int replication, double seconds, CancellationToken cancellation) =>
            Validation.Replicate(input, plan, replication, seconds, cancellation);

        public StudyOutput Conclude(StormFindings<Investment, StormReview, FreshCost> found, IStudyStore store)
        {
            var storms = found.Storms.Select(storm => input.TimelineOf(storm)).ToList();
            var stepped = storms.ConvertAll(storm => storm.InWholeSteps());
            return new StudyOutput(
                new DesignSummary(input, found, storms).ToResult(),
                [.. new StormShelf(input.Storms).Files(stepped, input.ExposedLines)]
            );
        }
    }
}
