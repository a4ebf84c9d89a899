namespace ExpensiveOptBench.Contracts;

/// <summary>
/// Marks an optimiser's option as the folder of a stranger's entry. The runner reads and hashes the folder, and offers its
/// program as <see cref="OptimiserContext.Entry"/>. The optimiser's random stream then gives nothing of the study's seed away.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class EntryFolderAttribute : Attribute;

/// <summary>How to start an entry, in the study's sandbox if it has one.</summary>
public abstract class EntryProgram
{
    /// <summary>The folder in which to start the <see cref="Command"/>.</summary>
    public abstract string Folder { get; }

    /// <summary>The longest wait for one answer that the entry asks for, if any.</summary>
    public abstract double? ReplySeconds { get; }

    /// <summary>Whether it is a built optimiser, served by a host that can take in all of an optimiser's context.</summary>
    public abstract bool IsHosted { get; }

    /// <summary>The program and its arguments.</summary>
    /// <param name="pythonFolder">Holds Python packages that the entry may import.</param>
    /// <exception cref="InputException">The entry is broken, or there is no sandbox for it.</exception>
    public abstract IReadOnlyList<string> Command(string pythonFolder);

    /// <summary>Holds the started command to the study's limits, until the result is disposed. Null if none apply.</summary>
    /// <param name="processId">That of the command.</param>
    /// <param name="onBreach">Is told, on another thread, the rest of the sentence "The program ...". It is then killed.</param>
    public abstract IDisposable? Watch(int processId, Action<string> onBreach);
}
