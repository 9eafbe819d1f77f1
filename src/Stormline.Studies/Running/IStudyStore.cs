namespace Stormline.Studies.Running;

/// <summary>One study's stored values. Each name is written once, so work that runs twice changes nothing.</summary>
internal interface IStudyStore
{
    /// <summary>
    /// The value, which may be shared with other readers and must not be changed. Null if there is none.
    /// </summary>
    T? Find<T>(string name)
        where T : class;

    /// <summary>Stores the value unless the name is taken, and returns the value that is stored.</summary>
    T Keep<T>(string name, T value)
        where T : class;

    T Read<T>(string name)
        where T : class =>
        Find<T>(name) ?? throw new InvalidOperationException($"The stored value '{name}' is missing.");
}
