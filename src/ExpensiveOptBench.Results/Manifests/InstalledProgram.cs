namespace ExpensiveOptBench.Results.Manifests;

/// <summary>A program that a command runs from outside the study's folder.</summary>
/// <param name="Hash">SHA-256 over it and the libraries beside it.</param>
/// <param name="Place">A digest of the machine and the path; null for an interpreter or a part of the system.</param>
internal sealed record InstalledProgram(string Hash, string? Place = null)
{
    /// <summary>
    /// Whether the user's own program has changed where it lies. Another machine's build or an updated interpreter is also
    /// another file, but must not strand a study.
    /// </summary>
    public bool IsRebuildOf(InstalledProgram before) => Hash != before.Hash && Place is not null && Place == before.Place;
}
