using System.ComponentModel;
using System.Diagnostics;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>Slurm's own programs, started without a shell.</summary>
internal static class Slurm
{
    private const int MostFailuresInARow = 10;
    private const double LongestPauseSeconds = 60;

    /// <summary>Queues a job, and returns its id.</summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        // Where there are several clusters, the id is followed by ";cluster". A site's wrapper may print a notice first.
        var reply = Call("sbatch", arguments.Prepend("--parsable"));
        return reply.Split('\n', StringSplitOptions.TrimEntries).Select(line => line.Split(';')[0])
            .LastOrDefault(id => id.Length > 0 && id.All(char.IsAsciiDigit))
            ?? throw new InputException($"sbatch gave no job id: {Failures.OneLine(reply)} Check what was passed with --sbatch.");
    }

    /// <summary>Those of the user's <paramref name="jobs"/> that are waiting or running.</summary>
    public static List<string> Queued(IReadOnlyList<string> jobs)
    {
        var queue = jobs.Count == 0 ? "" : Call("squeue", ["--noheader", "--all", "--me", "--format=%F"]);
        return [.. jobs.Intersect(queue.Split('\n', StringSplitOptions.TrimEntries))];
    }

    /// <summary>Asks ever more rarely, to spare the controller, and outlasts its brief absences.</summary>
    public static void Await(IReadOnlyList<string> jobs, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var failures = 0; ;)
        {
            var pause = TimeSpan.FromSeconds(Math.Min(1 + (clock.Elapsed.TotalSeconds / 10), LongestPauseSeconds));
            cancellation.WaitHandle.WaitOne(pause);
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (Queued(jobs).Count == 0)
                {
                    return;
                }

                failures = 0;
            }
            catch (InputException) when (failures < MostFailuresInARow)
            {
                failures++;
            }
        }
    }

    private static string Call(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's defaults for squeue could hide the very jobs that are asked about.
        start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new InputException($"{program} failed: {errors.Result.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{program} was not found. Submit from a machine that has Slurm, or see the scripts with --dry-run.", error);
        }
    }
}
