using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Locking;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// A worker's sign that it may write, so that a runner can wait until those of a killed one have stopped. It is a shared lock,
/// and on Unix, where locks may be off, also a <see cref="ProcessMark"/>.
/// </summary>
internal sealed class WorkerPresence : IDisposable
{
    private const string Prefix = ".worker";
    private const int MostLooks = 200;
    private const int MillisecondsBetweenChecks = 1000;

    private readonly FileStream shared;
    private readonly ProcessMark? mark;
    private long nextCheck;

    private WorkerPresence(string journals)
    {
        // On NFS, .NET takes a shared lock only on a file that is open for reading alone.
        shared = new(LockIn(journals), FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
        mark = OperatingSystem.IsWindows() ? null : ProcessMark.Create(journals, Prefix, holdsLock: false);
    }

    public static WorkerPresence Announce(string resultsFolder) => new(new JournalFolder(resultsFolder).Path);

    /// <summary>For the holder of the folder's lock. Workers that cannot be seen from here are dismissed.</summary>
    public static void AwaitNone(string resultsFolder)
    {
        var journals = new JournalFolder(resultsFolder).Path;
        for (var look = 0; IsLocked(journals) || ProcessMark.AllIn(journals, Prefix).Exists(one => one.IsAlive == true); look++)
        {
            if (look == MostLooks)
            {
                throw new ResultsException(
                    $"{resultsFolder}: in use by the workers of an earlier run. End them, or choose another folder with --out.");
            }

            Thread.Sleep(50);
        }

        ProcessMark.AllIn(journals, Prefix).ForEach(one => one.Remove());
    }

    /// <summary>Whether another runner has the folder now. It is cheap enough to ask before every write.</summary>
    public bool IsDismissed()
    {
        if (mark is null || Environment.TickCount64 < nextCheck)
        {
            return false;
        }

        nextCheck = Environment.TickCount64 + MillisecondsBetweenChecks;
        return mark.IsRemoved();
    }

    public void Dispose()
    {
        mark?.Remove();
        shared.Dispose();
    }

    private static string LockIn(string journals) => Path.Combine(journals, ".workers");

    private static bool IsLocked(string journals)
    {
        try
        {
            // On NFS, an exclusive lock needs a file that is open for writing (flock(2)).
            File.OpenHandle(LockIn(journals), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None).Dispose();
            return false;
        }
        catch (IOException) when (File.Exists(LockIn(journals)))
        {
            return true;
        }
    }
}
