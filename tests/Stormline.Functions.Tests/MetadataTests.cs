using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Stormline.Api;
using Stormline.Pipeline.Control;
using Stormline.Testing;

namespace Stormline.Functions.Tests;

public sealed partial class MetadataTests
{
    [Fact]
    public void EveryRouteHasATriggerAndOnlyThePageNeedsNoKey()
    {
        var triggers = FunctionsApp.Bindings("httpTrigger");

        Assert.Equal(
            ApiRoutes.All.Select(route => $"{route.Name} {route.Method} {route.Template}").Order(),
            triggers.Select(trigger => $"{trigger.Key} {Describe(trigger.Value)}").Order()
        );
        var byLevel = triggers.ToLookup(trigger => (string?)trigger.Value["authLevel"], trigger => trigger.Key);
        Assert.Equal(["GetPage", "GetPageFile"], byLevel["Anonymous"].Order());
        Assert.Subset(FunctionsApp.Bindings("durableClient").Keys.ToHashSet(), byLevel["Function"].ToHashSet());
        Assert.Equal(triggers.Keys, FunctionsApp.Bindings("http").Keys);

        static string Describe(JsonNode trigger) =>
            $"{trigger["methods"]!.AsArray().Single()!.ToString().ToUpperInvariant()} {trigger["route"]}";
    }

    [Fact]
    public void TheQueueItsPoisonQueueAndTheTimersHaveTriggers()
    {
        Assert.Equal(
            ["study-requests", "study-requests-poison"],
            FunctionsApp.Bindings("queueTrigger").Values.Select(queue => (string?)queue["queueName"]).Order()
        );
        Assert.Equal(["Dispatch", "StartNightlySweeps"], FunctionsApp.Bindings("timerTrigger").Keys.Order());
    }

    [Fact]
    public void TheHostsExtensionsAndTheSolverAreInTheOutput()
    {
        var extensions = FunctionsApp.Read("extensions.json")["extensions"]!
            .AsArray()
            .Select(extension => (string?)extension!["name"])
            .ToList();

        Assert.Contains("DurableTask", extensions);
        Assert.Contains("AzureStorageQueues", extensions);
        Assert.NotEmpty(Directory.GetFiles(FunctionsApp.Output, "*google-ortools-native*"));
    }

    [Fact]
    public void HostJsonTakesPlainMessagesAndResumesWithinTwoMinutes()
    {
        var host = FunctionsApp.Read("host.json");
        var (queues, durable) = (host["extensions"]!["queues"]!, host["extensions"]!["durableTask"]!);

        Assert.Equal(
            ("none", QueueIntake.MostDeliveries),
            ((string?)queues["messageEncoding"], (int)queues["maxDequeueCount"]!)
        );
        Assert.Equal(FunctionsHub.HubName, (string?)durable["hubName"]);
        Assert.InRange(Seconds(durable["storageProvider"]!["workItemQueueVisibilityTimeout"]), 10, 60);

        // The host does not start with less than a minute.
        Assert.InRange(Seconds(durable["storageProvider"]!["controlQueueVisibilityTimeout"]), 60, 90);
        Assert.True(Seconds(host["functionTimeout"]) > FunctionsHost.LongestSolveSeconds * 1.5);

        static double Seconds(JsonNode? time) =>
            TimeSpan.Parse((string)time!, CultureInfo.InvariantCulture).TotalSeconds;
    }

    [Fact]
    public void TheTemplateSetsEverySettingThatTheAppReadsAndNoConnectionString()
    {
        var template = Assigned()
            .Matches(File.ReadAllText(Path.Combine(TestPaths.Repository, "bicep", "main.bicep")))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();

        // The identity is only built here, and never asked for a token.
        var read = SettingsRead(name => template.Contains(name) ? "1" : null);

        Assert.Equal([AppSettings.StorageConnection], read.Except(template));
        Assert.Contains("AzureWebJobsStorage__accountName", read);
    }

    [Fact]
    public void TheSampleSettingsAreEnoughAndNeedNoIdentity()
    {
        var sample = JsonNode.Parse(
            File.ReadAllText(Path.Combine(TestPaths.Repository, "local.settings.sample.json"))
        )!["Values"]!;

        var missing = SettingsRead(name => (string?)sample[name]).Where(name => sample[name] is null);

        Assert.Equal(["APPLICATIONINSIGHTS_CONNECTION_STRING"], missing);
        Assert.Null(AppSettings.Read(name => (string?)sample[name]).Identity);
    }

    /// <summary>The settings that the code asks for, and those that triggers name as <c>%Name%</c>.</summary>
    private static List<string> SettingsRead(Func<string, string?> setting)
    {
        var names = InTrigger()
            .Matches(FunctionsApp.Read("functions.metadata").ToJsonString())
            .Select(match => match.Groups[1].Value)
            .ToList();
        AppSettings.Read(name =>
        {
            names.Add(name);
            return setting(name);
        });
        return names;
    }

    [GeneratedRegex(@"^ +([A-Z]\w+): ", RegexOptions.Multiline)]
    private static partial Regex Assigned();

    [GeneratedRegex(@"%(\w+)%")]
    private static partial Regex InTrigger();
}
