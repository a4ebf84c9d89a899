using ExpensiveOptBench.Workbench.Cluster;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class SubmitCommand : Command
{
    private readonly Argument<string?> study = CommonOptions.Study();
    private readonly Option<string> output =
        FolderOptions.Output("The results folder; by default results/NAME.", required: false);
    private readonly Option<int> shards =
        CommonOptions.Count("--shards", "Tasks in the job array; by default one for every --workers runs, up to 100.");
    private readonly Option<int> workers = CommonOptions.Count("--workers", "Cores for each task.", 1, most: 4096);
    private readonly Option<string>[] passedOn =
    [
        new("--partition") { Description = "Slurm's partition.", HelpName = "name" },
        new("--time") { Description = "The time limit of each task, as Slurm writes it: 4:00:00.", HelpName = "limit" },
        new("--account") { Description = "The account to charge.", HelpName = "name" },
    ];

    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "Any other option for sbatch, as in --sbatch=--mem=4G. May be repeated.",
        HelpName = "option",
    };

    private readonly Option<string[]> sbatchMerge = new("--sbatch-merge")
    {
        Description = "An option for the merge job alone, as in --sbatch-merge=--partition=short. May be repeated.",
        HelpName = "option",
    };

    private readonly Option<bool> wait = new("--wait") { Description = "Wait for the jobs, then print the leaderboard." };
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Check the study and print the scripts. Nothing is submitted.",
    };
    private readonly Option<bool> retryFailed = new("--retry-failed")
    {
        Description = "Try again the runs that failed or timed out before.",
    };

    public SubmitCommand()
        : base("submit", "Run or resume a study as a Slurm job array, and merge its shards at the end.")
    {
        Add(study);
        Array.ForEach<Option>([output, shards, workers, .. passedOn, sbatch, sbatchMerge, wait, dryRun, retryFailed], Add);
        SetAction(Run);
    }

    private static int Print(Submission submission)
    {
        var after = SlurmJobs.None;
        foreach (var job in submission.Jobs)
        {
            Array.ForEach($"# sbatch {Shell.Quote(job.Arguments(after))}\n{job.Script}".Split('\n'), Terminal.Print);
            after = new([job.Options.Any(IsArray) ? "ARRAY_JOB_ID" : "MERGE_JOB_ID"], null);
        }

        return ExitCode.Done;

        static bool IsArray(string option) => option.StartsWith("--array=", StringComparison.Ordinal);
    }

    private static IEnumerable<string> WholeOptions(ParseResult parsed, Option<string[]> carrier) =>
        (parsed.GetValue(carrier) ?? []).Select(option => option.StartsWith('-')
            ? option
            : throw new InputException(
                $"{carrier.Name} {option}: give a whole option with its value, as in {carrier.Name}=--mem=4G."));

    private static int Await(Submission submission, SlurmJobs jobs, ParseResult parsed)
    {
        using var interruption = new Interruption();
        try
        {
            Slurm.Await(jobs, interruption.Token);
        }
        catch (OperationCanceledException)
        {
            Terminal.Say($"No longer waiting. The jobs go on; `{jobs.Cancel}` stops them.");
            return ExitCode.Interrupted;
        }

        if (submission.Shortfall() is not { } shortfall)
        {
            return Conclude(submission, parsed);
        }

        Terminal.Say($"The jobs have ended, but {shortfall}. See {submission.LogFolder}; the same command resumes the study.");
        return ExitCode.Failed;
    }

    private static int Conclude(Submission submission, ParseResult parsed)
    {
        using var results = ResultsFolder.Open(submission.Folder);
        return Conclusion.Publish(results, Conclusion.Retry(parsed));
    }

    private int Run(ParseResult parsed)
    {
        using var loaded = CommonOptions.LoadStudy(parsed.GetValue(study));
        var submission = new Submission(loaded, Settings(parsed));
        if (submission.IsDone)
        {
            Terminal.Say($"{submission.Folder} already holds the whole study, so there is nothing to submit.");
            return parsed.GetValue(dryRun) ? ExitCode.Done : Conclude(submission, parsed);
        }

        Terminal.Warn(submission.Warnings());
        if (parsed.GetValue(dryRun))
        {
            return Print(submission);
        }

        var jobs = submission.Queued();
        if (jobs.Ids.Count > 0)
        {
            Terminal.Say($"The study is still in the queue, and was left there. `{jobs.Cancel}` stops it.");
        }
        else
        {
            jobs = submission.Submit();
            Terminal.Say(
                $"Submitted {submission.Unfinished.Count} of {submission.Shards} shards, to merge into {submission.Folder}.");
        }

        Terminal.Say($"Jobs: {jobs}. Logs are in {submission.LogFolder}.");
        return parsed.GetValue(wait) ? Await(submission, jobs, parsed) : ExitCode.Done;
    }

    private SubmitSettings Settings(ParseResult parsed) => new(
        new()
        {
            Folder = parsed.GetValue(output),
            Workers = parsed.GetValue(workers),
            RetryFailed = parsed.GetValue(retryFailed),
        },
        parsed.GetValue(shards) is > 0 and var count ? count : null,
        new(
        [
            .. passedOn.Where(option => parsed.GetValue(option) is not null)
                .Select(option => $"{option.Name}={parsed.GetValue(option)}"),
            .. WholeOptions(parsed, sbatch),
        ]),
        [.. WholeOptions(parsed, sbatchMerge)]);
}
