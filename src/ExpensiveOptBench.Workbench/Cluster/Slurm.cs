using System.ComponentModel;
using System.Diagnostics;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>Slurm's own programs, started without a shell.</summary>
internal static class Slurm
{
    private const int MostFailuresInARow = 10;
    private const double LongestPauseSeconds = 60;

    /// <summary>Queues a job. Its cluster is null unless one was asked for.</summary>
    public static (string Id, string? Cluster) Submit(IEnumerable<string> arguments, IReadOnlyList<string> hiddenVariables)
    {
        // The reply is "ID" or "ID;CLUSTER". A site's wrapper may print a notice first.
        var reply = Call("sbatch", arguments.Prepend("--parsable"), hiddenVariables.Contains);
        var fields = reply.Split('\n').Select(line => line.Split(';', StringSplitOptions.TrimEntries))
            .LastOrDefault(line => line[0].Length > 0 && line[0].All(char.IsAsciiDigit))
            ?? throw new InputException($"sbatch gave no job id: {Failures.OneLine(reply)} Check what was passed with --sbatch.");
        return (fields[0], fields is [_, { Length: > 0 } cluster, ..] ? cluster : null);
    }

    /// <summary>Those of the user's <paramref name="jobs"/> that are waiting or running.</summary>
    public static SlurmJobs Queued(SlurmJobs jobs)
    {
        // A user's defaults for squeue could hide the very jobs that are asked about.
        static bool IsDefault(string name) => name.StartsWith("SQUEUE_", StringComparison.Ordinal) || name == "SLURM_CLUSTERS";

        var queue = jobs.Ids.Count == 0
            ? ""
            : Call("squeue", ["--noheader", "--all", "--me", "--format=%F", .. jobs.ClusterOption], IsDefault);
        return jobs with { Ids = [.. jobs.Ids.Intersect(queue.Split('\n', StringSplitOptions.TrimEntries))] };
    }

    /// <summary>Asks ever more rarely, to spare the controller, and outlasts its brief absences.</summary>
    public static void Await(SlurmJobs jobs, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var failures = 0; ;)
        {
            var pause = TimeSpan.FromSeconds(Math.Min(1 + (clock.Elapsed.TotalSeconds / 10), LongestPauseSeconds));
            cancellation.WaitHandle.WaitOne(pause);
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (Queued(jobs).Ids.Count == 0)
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

    private static string Call(string program, IEnumerable<string> arguments, Func<string, bool> isHidden)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(isHidden).ToList().ForEach(name => start.Environment.Remove(name));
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
