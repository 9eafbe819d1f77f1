using System.Text.Json.Nodes;
using Stormline.Reports.Sweep;
using Stormline.Studies.Sweep;

namespace Stormline.Reports.Tests.Sweep;

public sealed class SweepReportTests
{
    [Theory]
    [InlineData("design", 2, "Start with the 1 investment that every plan shares: 1 in switches.")]
    [InlineData("design", 2, "from $1,000 (x = 1) to $2,000 (x = 2).")]
    [InlineData("design", 2, "This leaves out 1 member that did not complete.")]
    [InlineData("design", 3, "no investment is in all 3 plans.")]
    [InlineData("smps", 0, "The best outcome comes with x = 1.")]
    [InlineData("restoration", 0, "The best outcome comes with x = 2.")]
    public void TheDecisionFollowsTheMembersKindAndPlans(string kind, int plans, string sentence)
    {
        var result = new SweepResult
        {
            Kind = "sweep",
            MemberKind = kind,
            Maximises = kind == "restoration",
            Objective = 1000,
            Members = [Member(1, "completed"), Member(2, "completed"), Member(3, "cancelled")],
            Plans = plans,
            Agreed = [],
            Investments = plans == 0 ? [] : [new("switches", new JsonObject { ["line"] = "l1" }, 2)],
            Request = new() { Kind = "sweep", Study = "study.json" },
        };

        Assert.Contains(sentence, SweepReport.Render(result)[0].Text, StringComparison.Ordinal);
    }

    private static SweepMember Member(int x, string status) =>
        new($"sweep~{x}", new() { ["x"] = (double)x }, status, 1000 * x, null, null, null);
}
