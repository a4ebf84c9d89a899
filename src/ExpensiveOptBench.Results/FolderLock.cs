using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Results;

/// <summary>
/// The right to write a results folder, which ends however the process does. It is a file lock, and on Unix also a
/// <see cref="Claim"/>: there a mount may have locks off, or keep them to one machine, and .NET does not tell.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".lock";

    private readonly string folder;
    private readonly FileStream file;
    private readonly Claim? claim;

    private FolderLock(string folder, FileStream file, Claim? claim) =>
        (this.folder, this.file, this.claim) = (folder, file, claim);

    public static FolderLock Acquire(string folder)
    {
        FileStream? file = null;
        try
        {
            Directory.CreateDirectory(folder);
            file = TryLock(folder) ?? throw InUse(folder);
            var claim = OperatingSystem.IsWindows() ? null : Claim.Take(folder, LockWorks(folder)) ?? throw InUse(folder);
            var held = new FolderLock(folder, file, claim);
            file = null;
            return held;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultsException(
                $"{folder}: cannot be written ({error.Message}). Choose another folder with --out.",
                error);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Whether a file of a results folder is a part of its lock.</summary>
    public static bool Owns(string name) => name == FileName || name.StartsWith(Claim.Prefix, StringComparison.Ordinal);

    public static ResultsException TakenOver(string folder) => new(
        $"{folder}: another process took it over while this one was suspended or cut off. Let that one finish the study.");

    /// <summary>Throws if the right has passed to another process.</summary>
    public void Confirm()
    {
        if (claim is { IsLost: true })
        {
            throw TakenOver(folder);
        }
    }

    public void Dispose()
    {
        claim?.Dispose();
        file.Dispose();
    }

    private static ResultsException InUse(string folder) =>
        new($"{folder}: in use by another process. Wait for it to end, or choose another folder with --out.");

    // A lock that works keeps out its own process too.
    private static bool LockWorks(string folder)
    {
        using var again = TryLock(folder);
        return again is null;
    }

    private static FileStream? TryLock(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path) && error.GetType() == typeof(IOException))
        {
            return null;
        }
    }
}
