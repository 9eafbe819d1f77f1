using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Stormline.Api.Handlers;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Live;
using Stormline.Studies.Restoration.Live;

namespace Stormline.Api;

/// <summary>Every route under <c>/api</c>. <c>serve</c> maps this list, and the Functions app has a trigger for each entry.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api";

    public static IReadOnlyList<ApiRoute> All { get; } =
    [
        new("SubmitStudy", "POST", "studies", "Starts a study, from a JSON request or a zip with study.json at its root.", By<StudyHandlers>(to => to.SubmitAsync))
        {
            Takes = [MediaTypes.Json, MediaTypes.Zip], Status = 202, Returns = typeof(StudyView),
        },
        new("ListStudies", "GET", "studies", "Lists studies, newest first.", By<StudyHandlers>(to => to.ListAsync))
        {
            Query = StudyQuery.Parameters, Returns = typeof(StudyListView),
        },
        new("GetStudy", "GET", "studies/{id}", "Where a study stands.", By<StudyHandlers>(to => to.GetAsync)) { Returns = typeof(StudyView) },
        new("DeleteStudy", "DELETE", "studies/{id}", "Stops a study, and removes all that is stored of it.", By<StudyHandlers>(to => to.DeleteAsync))
        {
            Status = 204,
        },
        new("CancelStudy", "POST", "studies/{id}/cancel", "Stops a study, and keeps its best plan so far.", By<StudyHandlers>(to => to.CancelAsync))
        {
            Status = 202, Returns = typeof(StudyView),
        },
        new("ResumeStudy", "POST", "studies/{id}/resume", "Starts a study again now: a failed one, a waiting sweep, or one member.", By<StudyHandlers>(to => to.ResumeAsync))
        {
            Status = 202, Returns = typeof(StudyView),
        },
        new("GetResult", "GET", "studies/{id}/result", "The study's result.json.", By<OutputHandlers>(to => to.ResultAsync)) { Returns = typeof(JsonObject) },
        new("GetReport", "GET", "studies/{id}/report", "The study's report.", By<OutputHandlers>(to => to.ReportAsync)) { Serves = MediaTypes.Html },
        new("ListFiles", "GET", "studies/{id}/files", "The names of the study's outputs.", By<OutputHandlers>(to => to.ListAsync)) { Returns = typeof(string[]) },
        new("GetFile", "GET", "studies/{id}/files/{name}", "One of the study's outputs.", By<OutputHandlers>(to => to.FileAsync)) { Serves = "*/*" },
        new("GetIterations", "GET", "studies/{id}/iterations", "The objective and bound of each iteration so far.", By<OutputHandlers>(to => to.IterationsAsync))
        {
            Returns = typeof(Standing[]),
        },
        new("GetScenarios", "GET", "studies/{id}/scenarios", "A summary of each scenario of a finished study.", By<OutputHandlers>(to => to.ScenariosAsync))
        {
            Returns = typeof(JsonObject[]),
        },
        new("GetInstruction", "GET", "studies/{id}/instruction", "What a live restoration says to do now.", By<LiveHandlers>(to => to.InstructionAsync))
        {
            Returns = typeof(Instruction),
        },
        new("PostObservation", "POST", "studies/{id}/observations", "Gives a live restoration a step's measurements.", By<LiveHandlers>(to => to.ObserveAsync))
        {
            Takes = [MediaTypes.Json], Reads = typeof(Observation), Status = 202, Returns = typeof(Receipt),
        },
        new("PutInputs", "PUT", "inputs/{name}", "Stores a zip of files, which later requests name with \"inputs\".", By<InputHandlers>(to => to.PutAsync))
        {
            Takes = [MediaTypes.Zip], Status = 201, Returns = typeof(StoredInputs),
        },
        new("DeleteInputs", "DELETE", "inputs/{name}", "Removes stored inputs. Studies keep their own copies.", By<InputHandlers>(to => to.DeleteAsync))
        {
            Status = 204,
        },
        new("GetHealth", "GET", "health", "Checks storage and the solver. Answers 503 when either fails.", By<ServiceHandlers>(to => to.HealthAsync))
        {
            Returns = typeof(Health),
        },
        new("GetOpenApi", "GET", "openapi.json", "This description.", By<ServiceHandlers>(to => to.DescribeAsync)) { Returns = typeof(JsonObject) },
    ];

    public static ApiRoute Named(string name) => All.Single(route => route.Name == name);

    private static Func<IServiceProvider, ApiCall, Task<IResult>> By<THandlers>(Func<THandlers, Func<ApiCall, Task<IResult>>> choose) =>
        (services, call) => choose(ActivatorUtilities.CreateInstance<THandlers>(services))(call);
}
