namespace Stormline.Inputs;

/// <summary>Collects faults, so that the user sees them all together.</summary>
internal sealed class InputErrors
{
    private const int MostShown = 50;
    private readonly List<InputError> errors = [];

    public bool Any => errors.Count > 0;

    /// <summary>Whether a fault lies in this field of a request, or in a part of it.</summary>
    public bool AnyWithin(string field) =>
        errors.Exists(error => error.Place.StartsWith(field, StringComparison.OrdinalIgnoreCase));

    public void Add(string place, string message) => errors.Add(new InputError(place, message));

    /// <summary>Runs a reader. If it finds bad input, keeps its faults and returns null.</summary>
    public T? Try<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            errors.AddRange(exception.Errors);
            return null;
        }
    }

    /// <summary>Runs a step. If it finds bad input, keeps its faults and returns false.</summary>
    public bool Try(Action step) =>
        Try(() =>
        {
            step();
            return this;
        })
            is not null;

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw ToException();
        }
    }

    public InputException ToException()
    {
        var all = errors.Distinct().ToList();
        return all.Count <= MostShown
            ? new InputException(all)
            : new InputException([
                .. all.Take(MostShown),
                all[MostShown] with
                {
                    Message = $"and {all.Count - MostShown} more errors from here on",
                },
            ]);
    }
}
