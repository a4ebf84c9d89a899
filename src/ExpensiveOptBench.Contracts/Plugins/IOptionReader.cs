using System.Text.Json;

namespace ExpensiveOptBench.Contracts;

/// <summary>Reads options that a problem gets from elsewhere than the study file, such as from its program.</summary>
public interface IOptionReader
{
    /// <summary>
    /// Binds and checks a JSON object as the study file's options are. A key that the study file gives the problem too has the
    /// study file's value. Files that <see cref="DataFileAttribute"/> marks are hashed, if this is called in the constructor.
    /// </summary>
    /// <param name="options">A JSON object.</param>
    /// <param name="owner">What messages call it, as in <c>the program's problem</c>.</param>
    /// <exception cref="InputException">It has errors, which the message lists.</exception>
    T Read<T>(JsonElement options, string owner)
        where T : class;
}
