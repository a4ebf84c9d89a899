using System.Text;

namespace ExpensiveOptBench.Results.Locking;

/// <summary>
/// Keeps other writers out of a folder without file locks. The holder keeps rewriting its <see cref="ProcessMark"/>, so that a
/// process on another machine can tell that it lives.
/// </summary>
internal sealed class Claim : IDisposable
{
    public const string Prefix = ".claim";

    private const int MostAttempts = 5;

    // Twenty seconds of silence end a claim. Looks are counted, not timed, so that a watcher's own suspension adds nothing.
    private const int LooksBeforeTakingOver = 80;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RenewInterval = TimeSpan.FromSeconds(2);

    // Far more than the clocks of two machines differ by.
    private static readonly TimeSpan SurelyAbandoned = TimeSpan.FromMinutes(15);

    private readonly ProcessMark mark;
    private readonly ManualResetEventSlim released = new();
    private readonly Thread renewer;
    private volatile bool lost;

    private Claim(ProcessMark mark)
    {
        this.mark = mark;
        renewer = new Thread(KeepRenewing) { IsBackground = true };
        renewer.Start();
    }

    /// <summary>Whether another process has taken the folder over, as it may while this one is suspended.</summary>
    public bool IsLost => lost;

    /// <summary>Null if another process holds the folder.</summary>
    /// <param name="folder">It must exist.</param>
    /// <param name="holdsLock">Whether this process holds the folder's file lock, and that lock works on this machine.</param>
    public static Claim? Take(string folder, bool holdsLock)
    {
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var earlier = ProcessMark.AllIn(folder, Prefix);
            if (earlier.Exists(other => IsHeld(other, holdsLock)))
            {
                return null;
            }

            earlier.ForEach(other => other.Remove());

            // Each leaves its mark before it looks, so of two that come together at least one sees the other, and steps back.
            var own = ProcessMark.Create(folder, Prefix, holdsLock);
            if (ProcessMark.AllIn(folder, Prefix).Except(earlier).All(other => other.Path == own.Path))
            {
                return new(own);
            }

            own.Remove();
            Thread.Sleep(Random.Shared.Next(20, 200));
        }

        return null;
    }

    public void Dispose()
    {
        released.Set();
        renewer.Join();
        mark.Remove();
    }

    // On one kernel, the lock that we hold proves that the other does not. So a copy of a folder in use is free.
    private static bool IsHeld(ProcessMark other, bool holdsLock) =>
        !(holdsLock && other.HoldsLock && other.IsOnThisKernel) && (other.IsAlive ?? IsBeingRenewed(other));

    private static bool IsBeingRenewed(ProcessMark other)
    {
        try
        {
            // NFS refreshes what it knows of a file when the file is opened, so the reading comes before the look at its age.
            var first = File.ReadAllText(other.Path);
            var looks = DateTime.UtcNow - File.GetLastWriteTimeUtc(other.Path) > SurelyAbandoned ? 0 : LooksBeforeTakingOver;
            for (var look = 0; look < looks; look++)
            {
                Thread.Sleep(LookInterval);
                if (File.ReadAllText(other.Path) != first)
                {
                    return true;
                }
            }
        }
        catch (IOException) when (other.IsRemoved())
        {
            // Its holder has just finished.
        }

        return false;
    }

    private void KeepRenewing()
    {
        var count = 0L;
        do
        {
            try
            {
                // Closing the file is what makes NFS show the change to other machines.
                using var file = File.OpenHandle(mark.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                RandomAccess.Write(file, Encoding.UTF8.GetBytes($"{Environment.MachineName} {++count}\n"), 0);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
            {
                lost |= error is FileNotFoundException;
            }
        }
        while (!released.Wait(RenewInterval));
    }
}
