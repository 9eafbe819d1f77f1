using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;

namespace Stormline.Cli.Access;

/// <summary>The studies of a storage account or of a server, for the commands that work on either.</summary>
internal interface IStudies
{
    Task<StudyView> SubmitAsync(StudyBundle bundle, CancellationToken cancellation);

    Task<StudyListView> ListAsync(StudyFilter filter, CancellationToken cancellation);

    Task<StudyView> GetAsync(string id, CancellationToken cancellation);

    /// <summary>Writes a study's outputs into a folder, which it creates.</summary>
    Task FetchAsync(string id, string folder, CancellationToken cancellation);

    /// <summary>Asks the study to stop. It may take some seconds more to finish.</summary>
    Task CancelAsync(string id, CancellationToken cancellation);

    Task DeleteAsync(string id, CancellationToken cancellation);
}
