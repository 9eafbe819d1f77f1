using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Api.Handlers;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Live;
using Stormline.Studies.Restoration.Live;

namespace Stormline.Api;

/// <summary>Every route. <c>serve</c> maps this list, and the Functions app has a trigger for each entry.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api";

    public static IReadOnlyList<ApiRoute> All { get; } =
    [
        new("SubmitStudy", "POST", "studies", By<StudyHandlers>(to => to.SubmitAsync))
        {
            Summary = "Starts a study, from a JSON request, or from a zip or a form of files with study.json.",
            Takes = [MediaTypes.Json, MediaTypes.Zip, MediaTypes.Form],
            Status = 202,
            Returns = typeof(StudyView),
        },
        new("ListStudies", "GET", "studies", By<StudyHandlers>(to => to.ListAsync))
        {
            Summary = "Lists studies, newest first.",
            Query = StudyQuery.Parameters,
            Returns = typeof(StudyListView),
        },
        new("GetStudy", "GET", "studies/{id}", By<StudyHandlers>(to => to.GetAsync))
        {
            Summary = "Where a study stands.",
            Returns = typeof(StudyView),
        },
        new("DeleteStudy", "DELETE", "studies/{id}", By<StudyHandlers>(to => to.DeleteAsync))
        {
            Summary = "Stops a study, and removes all that is stored of it.",
            Status = 204,
        },
        new("CancelStudy", "POST", "studies/{id}/cancel", By<StudyHandlers>(to => to.CancelAsync))
        {
            Summary = "Stops a study, and keeps its best plan so far.",
            Status = 202,
            Returns = typeof(StudyView),
        },
        new("ResumeStudy", "POST", "studies/{id}/resume", By<StudyHandlers>(to => to.ResumeAsync))
        {
            Summary = "Starts a study again now: a failed one, a waiting sweep, or one member.",
            Status = 202,
            Returns = typeof(StudyView),
        },
        new("GetResult", "GET", "studies/{id}/result", By<OutputHandlers>(to => to.ResultAsync))
        {
            Summary = "The study's result.json.",
            Returns = typeof(JsonObject),
        },
        new("GetReport", "GET", "studies/{id}/report", By<OutputHandlers>(to => to.ReportAsync))
        {
            Summary = "The study's report.",
            Serves = MediaTypes.Html,
        },
        new("ListFiles", "GET", "studies/{id}/files", By<OutputHandlers>(to => to.ListAsync))
        {
            Summary = "The names of the study's outputs.",
            Returns = typeof(string[]),
        },
        new("GetFile", "GET", "studies/{id}/files/{name}", By<OutputHandlers>(to => to.FileAsync))
        {
            Summary = "One of the study's outputs.",
            Serves = "*/*",
        },
        new("GetIterations", "GET", "studies/{id}/iterations", By<OutputHandlers>(to => to.IterationsAsync))
        {
            Summary = "The objective and bound of each iteration so far.",
            Returns = typeof(Standing[]),
        },
        new("GetScenarios", "GET", "studies/{id}/scenarios", By<OutputHandlers>(to => to.ScenariosAsync))
        {
            Summary = "A summary of each scenario of a finished study.",
            Returns = typeof(JsonObject[]),
        },
        new("GetInstruction", "GET", "studies/{id}/instruction", By<LiveHandlers>(to => to.InstructionAsync))
        {
            Summary = "What a live restoration says to do now.",
            Returns = typeof(Instruction),
        },
        new("PostObservation", "POST", "studies/{id}/observations", By<LiveHandlers>(to => to.ObserveAsync))
        {
            Summary = "Gives a live restoration a step's measurements.",
            Takes = [MediaTypes.Json],
            Reads = typeof(Observation),
            Status = 202,
            Returns = typeof(Receipt),
        },
        new("PutInputs", "PUT", "inputs/{name}", By<InputHandlers>(to => to.PutAsync))
        {
            Summary = "Stores a zip of files, which later requests name with \"inputs\".",
            Takes = [MediaTypes.Zip],
            Status = 201,
            Returns = typeof(StoredInputs),
        },
        new("DeleteInputs", "DELETE", "inputs/{name}", By<InputHandlers>(to => to.DeleteAsync))
        {
            Summary = "Removes stored inputs. Studies keep their own copies.",
            Status = 204,
        },
        new("GetStarter", "GET", "starters/{name}", (_, call) => PageHandlers.StarterAsync(call))
        {
            Summary = "A small study of the kind with this name, as a zip that is ready to submit.",
            Serves = MediaTypes.Zip,
        },
        new("GetPage", "GET", "page", (_, call) => PageHandlers.PageAsync(call))
        {
            Summary = "The studies page.",
            Serves = MediaTypes.Html,
            IsOpen = true,
        },
        new("GetPageFile", "GET", "page/{name}", (_, call) => PageHandlers.FileAsync(call))
        {
            Summary = "A script or style of the studies page. Their names may change between releases.",
            Serves = "*/*",
            IsOpen = true,
        },
        new("GetHealth", "GET", "health", By<ServiceHandlers>(to => to.HealthAsync))
        {
            Summary = "Checks storage and the solver. Answers 503 when either fails.",
            Returns = typeof(Health),
        },
        new("GetOpenApi", "GET", "openapi.json", By<ServiceHandlers>(to => to.DescribeAsync))
        {
            Summary = "This description.",
            Returns = typeof(JsonObject),
        },
    ];

    public static ApiRoute Named(string name) => All.Single(route => route.Name == name);

    private static Func<IServiceProvider, ApiCall, Task<IResult>> By<THandlers>(
        Func<THandlers, Func<ApiCall, Task<IResult>>> choose
    ) => (services, call) => choose(ActivatorUtilities.CreateInstance<THandlers>(services))(call);
}
