using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Workbench.Cluster;

/// <summary>How to put a study on a cluster.</summary>
/// <param name="Run">The results folder, the workers of each shard, and whether to retry failed runs.</param>
/// <param name="Shards">How many; null for as many as before, or else a default.</param>
/// <param name="SbatchOptions">Passed on, for both jobs.</param>
internal sealed record SubmitSettings(RunSettings Run, int? Shards, IReadOnlyList<string> SbatchOptions);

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

    public Submission(Study study, SubmitSettings settings)
    {
        (this.study, this.settings, Folder) = (study, settings, study.FolderFor(settings.Run));
        earlier = ReadRecord();
        var runs = study.Manifest.Runs().Count;
        Shards = Math.Min(settings.Shards ?? earlier?.Shards ?? MostShardsByDefault, Math.Max(earlier?.Shards ?? 1, runs));
        if (earlier is not null && earlier.Shards != Shards)
        {
            throw new InputException(
                $"{Folder}: was submitted as {earlier.Shards} shards. Leave out --shards, or choose another folder with --out.");
        }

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

    /// <summary>Null if every shard is finished.</summary>
    public SlurmJob? Array => Unfinished.Count == 0 ? null : Job(
        "run",
        Eob("run", Path.GetFullPath(study.Definition.Path), "--workers", $"{settings.Run.Workers}")
            + $" --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\" --out {Shell.Quote(ShardsFolder)}/\"$SLURM_ARRAY_TASK_ID\""
            + (rules == Manifest.CurrentRules ? "" : $" --rules {rules}")
            + (settings.Run.RetryFailed ? " --retry-failed" : ""),
        "run-%a.log",
        Unfinished.Count == Shards ? $"--array=0-{Shards - 1}" : $"--array={string.Join(',', Unfinished)}",
        $"--cpus-per-task={settings.Run.Workers}");

    public SlurmJob Merge =>
        Job("merge", $"{Eob("merge", "--out", Path.GetFullPath(Folder))} {Shell.Quote(ShardsFolder)}/[0-9]*", "merge.log");

    private string ShardsFolder => Path.GetFullPath(Path.Combine(Folder, "shards"));

    private string RecordPath => Path.Combine(LogFolder, "submission.json");

    /// <summary>The jobs of the last submission that are still waiting or running.</summary>
    public List<string> Queued() => Slurm.Queued(earlier?.Jobs ?? []);

    /// <summary>Queues the jobs, and returns their ids.</summary>
    public List<string> Submit()
    {
        using var held = FolderLock.Acquire(LogFolder);
        if (!(ReadRecord()?.Jobs ?? []).SequenceEqual(earlier?.Jobs ?? []))
        {
            throw new InputException($"{Folder}: has just been submitted by another process. Let its jobs end first.");
        }

        List<string> jobs = [];
        foreach (var job in new[] { Array, Merge }.OfType<SlurmJob>())
        {
            jobs.Add(job.Submit(after: jobs.LastOrDefault()));
            AtomicFile.Write(RecordPath, JsonSerializer.Serialize(new Record(Shards, jobs), Manifest.Json) + "\n");
        }

        return jobs;
    }

    /// <summary>Why the folder does not hold the whole study although the jobs have ended; null if it does.</summary>
    public string? Shortfall() =>
        UnfinishedShards(retryFailed: false).ToList() is [_, ..] left ? $"{left.Count} of the {Shards} shards are unfinished"
        : HasWork(new() { Folder = Folder }) ? "the shards were not merged"
        : null;

    private static string Eob(params string[] arguments) => Shell.Quote(ThisProgram.Command.Concat(arguments));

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
    private SlurmJob Job(string name, string command, string log, params string[] options) => new(
        Path.GetFullPath(Path.Combine(LogFolder, $"{name}.sh")),
        command,
        [
            $"--job-name=eob-{name}", "--nodes=1", "--ntasks=1", .. options,
            $"--output={Path.Combine(Path.GetFullPath(LogFolder).Replace("%", "%%"), log)}", "--open-mode=append",
            .. settings.SbatchOptions,
        ]);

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

    private sealed record Record(int Shards, IReadOnlyList<string> Jobs);
}
