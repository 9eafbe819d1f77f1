using Microsoft.Extensions.Logging;

namespace Stormline.Api;

internal static partial class ApiLog
{
    [LoggerMessage(200, LogLevel.Error, "{Route} failed for study {StudyId}")]
    public static partial void RouteFailed(this ILogger logger, Exception exception, string route, string studyId);

    [LoggerMessage(201, LogLevel.Error, "The health check of {Part} failed")]
    public static partial void CheckFailed(this ILogger logger, Exception exception, string part);
}
