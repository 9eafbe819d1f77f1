using Stormline.Inputs;

namespace Stormline.Reports.Tests;

public sealed class StudyReportTests
{
    [Theory]
    [InlineData("<html>", "not a study's result")]
    [InlineData("""{ "kind": "design", "feeder": "feeder.dss" }""", "no schemaVersion")]
    [InlineData("""{ "schemaVersion": 1, "kind": "design" }""", "missing required")]
    [InlineData("""{ "schemaVersion": 1, "kind": "tides" }""", "Expected one of design")]
    [InlineData("""{ "schemaVersion": 2, "kind": "design" }""", "later release")]
    public void WhatIsNoResultIsRefused(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => StudyReport.Render(text)).Message);
}
