using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>How to put a study on a cluster.</summary>
/// <param name="Run">The results folder, the workers of each shard, and whether to retry failed runs.</param>
/// <param name="Shards">How many; null for as many as before, or else a default.</param>
/// <param name="Sbatch">Passed on, each to the jobs that it suits.</param>
/// <param name="MergeOptions">Passed on to the merge job alone.</param>
internal sealed record SubmitSettings(RunSettings Run, int? Shards, SbatchOptions Sbatch, IReadOnlyList<string> MergeOptions);

/// <summary>
/// What is left of a study, as a Slurm job array with a task for each unfinished shard, and a job that then merges all shards.
/// Making one changes nothing.
/// </summary>
internal sealed class Submission
{
    private const int MostShardsByDefault = 100;

    private readonly Study study;
    private readonly SubmitSettings settings;
    private readonly Record? earlier;
    private readonly int rules;
    private readonly int mostRunsInShard;

    public Submission(Study study, SubmitSettings settings)
    {
        (this.study, this.settings, Folder) = (study, settings, study.FolderFor(settings.Run));
        earlier = ReadRecord();
        var runs = study.Manifest.Runs().Count;
        var byDefault = Math.Clamp(DivideUp(runs, settings.Run.Workers), 1, MostShardsByDefault);
        Shards = Math.Min(settings.Shards ?? earlier?.Shards ?? byDefault, Math.Max(earlier?.Shards ?? 1, runs));
        if (earlier is not null && earlier.Shards != Shards)
        {
            throw new InputException(
                $"{Folder}: was submitted as {earlier.Shards} shards. Leave out --shards, or choose another folder with --out.");
        }

        mostRunsInShard = Math.Max(1, DivideUp(runs, Shards));
        rules = RulesInUse();
        IsDone = !HasWork(settings.Run with { Folder = Folder });
        Unfinished = IsDone ? [] : [.. UnfinishedShards(settings.Run.RetryFailed)];
    }

    public string Folder { get; }

    public int Shards { get; }

    /// <summary>Whether the folder already holds the whole study.</summary>
    public bool IsDone { get; }

    public IReadOnlyList<int> Unfinished { get; }

    /// <summary>The scripts, the jobs' logs and the record of the last submission.</summary>
    public string LogFolder => Path.Combine(Folder, "slurm");

    /// <summary>Each waits for the one before it.</summary>
    public List<SlurmJob> Jobs => [.. new[] { Array, Merge, Playoffs }.OfType<SlurmJob>()];

    // A run takes one core. A user who fixes the shards as well may know of a use for the others.
    private int Cores => settings.Shards is null ? Math.Min(settings.Run.Workers, mostRunsInShard) : settings.Run.Workers;

    // Null if every shard is finished.
    private SlurmJob? Array => Unfinished.Count == 0 ? null : Job(
        "run",
        Eob("run", Path.GetFullPath(study.Definition.Path), "--workers", $"{Cores}")
            + $" --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\" --out {Shell.Quote(ShardsFolder)}/\"$SLURM_ARRAY_TASK_ID\""
            + (rules == Manifest.CurrentRules ? "" : $" --rules {rules}")
            + (settings.Run.RetryFailed ? " --retry-failed" : ""),
        "run-%a.log",
        settings.Sbatch.ForSimulating,
        $"--array={(Unfinished.Count == Shards ? $"0-{Shards - 1}" : string.Join(',', Unfinished))}{settings.Sbatch.Throttle}",
        $"--cpus-per-task={Cores}");

    private SlurmJob Merge => Job(
        "merge",
        Playoffs is null ? MergeCommand() : MergeCommand("--no-playoff"),
        "merge.log",
        settings.Sbatch.ForMerging with { Words = [.. settings.Sbatch.ForMerging.Words, .. settings.MergeOptions] });

    // A play-off starts the simulators, so it needs the GPUs or licences that the merge job goes without. The job merges again
    // because that refuses unfinished shards, which `eob run` would make all by itself.
    private SlurmJob? Playoffs =>
        settings.Sbatch.AsksForResources && study.Manifest.Problems.Any(one => Playoff.Replications(study.Manifest, one) > 0)
            ? Job("playoff", MergeCommand(), "playoff.log", settings.Sbatch.ForSimulating)
            : null;

    private string ShardsFolder => Path.GetFullPath(Path.Combine(Folder, "shards"));

    private string RecordPath => Path.Combine(LogFolder, "submission.json");

    /// <summary>Where the settings will not do what they seem to.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Array is not null && Cores > mostRunsInShard)
        {
            yield return $"each task asks for {Cores} cores, but has runs for only {mostRunsInShard}. "
                + "Leave out --shards, or lower --workers.";
        }

        if (Array is not null && settings.Sbatch.NamesIndices)
        {
            yield return "the indices given with --array are ignored, since there is a task for each unfinished shard. "
                + "To limit the tasks that run at once, --sbatch=--array=%10 is enough.";
        }
    }

    /// <summary>The jobs of the last submission that are still waiting or running.</summary>
    public SlurmJobs Queued()
    {
        // A record of version 0.1 names no cluster wherever its jobs went, so those that are asked for now are tried too.
        string?[] clusters = earlier?.Cluster is { } known ? [known] : [.. settings.Sbatch.Clusters, null];
        return clusters.Select(cluster => Slurm.Queued(new(earlier?.Jobs ?? [], cluster)))
            .FirstOrDefault(jobs => jobs.Ids.Count > 0, SlurmJobs.None);
    }

    /// <summary>Queues the jobs.</summary>
    public SlurmJobs Submit()
    {
        using var held = FolderLock.Acquire(LogFolder);
        if (!(ReadRecord()?.Jobs ?? []).SequenceEqual(earlier?.Jobs ?? []))
        {
            throw new InputException($"{Folder}: has just been submitted by another process. Let its jobs end first.");
        }

        var queued = SlurmJobs.None;
        foreach (var job in Jobs)
        {
            queued = job.Submit(after: queued);
            var record = new Record(Shards, queued.Ids, queued.Cluster);
            AtomicFile.Write(RecordPath, JsonSerializer.Serialize(record, Manifest.Json) + "\n");
        }

        return queued;
    }

    /// <summary>Why the folder does not hold the whole study although the jobs have ended; null if it does.</summary>
    public string? Shortfall() =>
        UnfinishedShards(retryFailed: false).ToList() is [_, ..] left ? $"{left.Count} of the {Shards} shards are unfinished"
        : HasWork(new() { Folder = Folder }) ? "the shards were not merged"
        : null;

    private static string Eob(params string[] arguments) => Shell.Quote(ThisProgram.Command.Concat(arguments));

    private static int DivideUp(int count, int by) => (count + by - 1) / by;

    private string MergeCommand(params string[] options) =>
        $"{Eob(["merge", .. options, "--out", Path.GetFullPath(Folder)])} {Shell.Quote(ShardsFolder)}/[0-9]*";

    // Shards that have not begun must be run as those that have, or they could not be merged.
    private int RulesInUse() =>
        Enumerable.Range(0, Shards).Select(index => Path.Combine(ShardsFolder, $"{index}")).Prepend(Folder)
            .FirstOrDefault(Manifest.ExistsIn) is { } begun
            ? Manifest.Read(begun).Rules
            : Manifest.CurrentRules;

    private IEnumerable<int> UnfinishedShards(bool retryFailed) =>
        from index in Enumerable.Range(0, Shards)
        let shard = new RunSettings { Folder = Path.Combine(ShardsFolder, $"{index}"), Shard = new(index, Shards) }
        where !Directory.Exists(shard.Folder) || HasWork(shard with { RetryFailed = retryFailed })
        select index;

    // Making the plan also refuses a folder that holds another study.
    private bool HasWork(RunSettings where) => new WorkPlan(study, where) is not { Stored.Complete: true, Pending.Count: 0 } plan
        || !plan.Stored.Runs().SequenceEqual(plan.Runs)
        || plan.Stored.Scoring != plan.Manifest.Scoring
        || PlayoffRounds.Due(plan.Stored, plan.Folder).Count > 0;

    // In a log's name Slurm reads % as the start of a pattern.
    private SlurmJob Job(string name, string command, string log, SbatchOptions.Selection users, params string[] options) => new(
        Path.GetFullPath(Path.Combine(LogFolder, $"{name}.sh")),
        command,
        [
            $"--job-name=eob-{name}", "--nodes=1", "--ntasks=1", .. options,
            $"--output={Path.Combine(Path.GetFullPath(LogFolder).Replace("%", "%%"), log)}", "--open-mode=append",
            .. users.Words,
        ],
        users.HiddenVariables);

    private Record? ReadRecord()
    {
        if (!File.Exists(RecordPath))
        {
            return null;
        }

        try
        {
            var record = JsonSerializer.Deserialize<Record>(File.ReadAllText(RecordPath), Manifest.Json);
            return record is { Shards: > 0, Jobs: not null } ? record : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"{RecordPath}: damaged. Delete it, and submit with the same --shards as before.", error);
        }
    }

    private sealed record Record(int Shards, IReadOnlyList<string> Jobs, string? Cluster = null);
}
