using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Sweep;

namespace Stormline.Studies.Catalog;

/// <summary>Checks a request of any kind with its files, and each member of a sweep.</summary>
internal sealed class RequestChecker(StudyCatalog catalog)
{
    private const int MostFaultyMembers = 10;

    private readonly List<string> warnings = [];

    /// <summary>Of all that was checked. One that several members of a sweep share is told once.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    /// <returns>The request with its defaults, and the sweep if it is one.</returns>
    public (StudyRequest Request, SweepStudy? Sweep) Check(JsonObject json, InputFiles files)
    {
        if (!SweepStudy.IsSweep(json))
        {
            return (CheckStudy(json, files), null);
        }

        var sweep = SweepStudy.Load(json, files);
        CheckMembers(sweep);
        return (sweep.Request with { Kind = SweepStudy.Kind }, sweep);
    }

    private StudyRequest CheckStudy(JsonObject json, InputFiles files)
    {
        var study = catalog.Load(json, files);
        warnings.AddRange(study.Warnings);
        (study as IDisposable)?.Dispose();
        return study.Request;
    }

    // A fault that many members share is told once, for the first of them.
    private void CheckMembers(SweepStudy sweep)
    {
        var errors = new InputErrors();
        var told = new HashSet<InputError>();
        for (int member = 1, faulty = 0; member <= sweep.Count && faulty < MostFaultyMembers; member++)
        {
            try
            {
                CheckStudy(sweep.MemberRequest(member), sweep.MemberFiles);
            }
            catch (InputException exception)
            {
                faulty++;
                var parameters = sweep.Parameters(member).ToJsonString();
                foreach (var error in exception.Errors.Where(told.Add))
                {
                    errors.Add(error.Place, $"{error.Message} (member {member}: {parameters})");
                }
            }
        }

        errors.ThrowIfAny();
    }
}
