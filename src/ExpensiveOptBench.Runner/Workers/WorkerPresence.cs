using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// A shared lock that workers hold, so that a runner can wait until those of a killed one have stopped writing.
/// </summary>
internal static class WorkerPresence
{
    public static IDisposable Announce(string resultsFolder) => Open(resultsFolder, FileShare.Read);

    public static void AwaitNone(string resultsFolder)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                Open(resultsFolder, FileShare.None).Dispose();
                return;
            }
            catch (IOException) when (attempt < 200 && File.Exists(PathIn(resultsFolder)))
            {
                Thread.Sleep(50);
            }
        }
    }

    private static string PathIn(string resultsFolder) => Path.Combine(new JournalFolder(resultsFolder).Path, ".workers");

    private static FileStream Open(string resultsFolder, FileShare share) =>
        new(PathIn(resultsFolder), FileMode.OpenOrCreate, FileAccess.Read, share);
}
