using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline;

/// <summary>The pipeline's traces and log events. Each carries the study's id.</summary>
internal static partial class Telemetry
{
    public const string SourceName = "Stormline";
    public const string StudyIdTag = "stormline.study.id";

    private static readonly ActivitySource Source = new(SourceName);

    public static Activity? StartSpan(string name, string studyId) =>
        Source.StartActivity(name)?.SetTag(StudyIdTag, studyId);

    [LoggerMessage(1, LogLevel.Information, "Study {StudyId} ({Kind}) was submitted")]
    public static partial void Submitted(this ILogger logger, string studyId, string kind);

    [LoggerMessage(2, LogLevel.Information, "Study {StudyId} starts attempt {Attempt} at round {Round}")]
    public static partial void Started(this ILogger logger, string studyId, string attempt, int round);

    [LoggerMessage(
        3,
        LogLevel.Information,
        "Study {StudyId} is {Stage}: iteration {Iteration}, objective {Objective}, bound {Bound}"
    )]
    public static partial void Progressed(
        this ILogger logger,
        string studyId,
        string stage,
        int iteration,
        double? objective,
        double? bound
    );

    [LoggerMessage(4, LogLevel.Information, "Study {StudyId} ended as {Status} after {Activities} activities. {Error}")]
    public static partial void Ended(
        this ILogger logger,
        string studyId,
        StudyStatus status,
        int activities,
        string? error
    );

    [LoggerMessage(5, LogLevel.Warning, "Study {StudyId}: activity {Activity} failed")]
    public static partial void ActivityFailed(
        this ILogger logger,
        Exception exception,
        string studyId,
        string activity
    );

    [LoggerMessage(6, LogLevel.Warning, "A queue message was refused, and is listed as study {StudyId}: {Reason}")]
    public static partial void MessageRefused(this ILogger logger, string studyId, string reason);

    [LoggerMessage(7, LogLevel.Information, "Study {StudyId} was deleted")]
    public static partial void Deleted(this ILogger logger, string studyId);
}
