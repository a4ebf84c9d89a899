using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class RunCommand : Command
{
    private readonly Argument<string?> study = CommonOptions.Study();
    private readonly Option<string> output =
        FolderOptions.Output("The results folder; by default results/NAME.", required: false);
    private readonly Option<int> workers = CommonOptions.Workers();
    private readonly Option<string> shard = new("--shard")
    {
        Description = "Run only share I of N, counted from 0; `eob merge` joins them.",
        HelpName = "i/n",
    };
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Check the study and print how much it would simulate. Nothing is written.",
    };
    private readonly Option<bool> retryFailed = new("--retry-failed")
    {
        Description = "Try again the runs that failed or timed out before, and the failed evaluations of any run.",
    };
    private readonly Option<int> rules = CommonOptions.Count(
        "--rules", "Begin a new folder under earlier rules of assessment, to repeat old results.", most: Manifest.CurrentRules);
    private readonly Option<string> against = new("--against")
    {
        Description = "Run only the entrants that these results lack, with their seed, repeats, budgets and scoring, and rank "
            + "all together. The tool's own are called reference.",
        HelpName = "reference|dir",
    };
    private readonly ForegroundRun foreground = new();

    public RunCommand()
        : base("run", "Run or resume a study, then print the leaderboard.")
    {
        Add(study);
        Array.ForEach<Option>([output, against, workers, shard, dryRun, retryFailed, rules, CommonOptions.InProcess], Add);
        Array.ForEach([CommonOptions.Fresh, .. foreground.Options], Add);
        SetAction(Run);
    }

    private static Shard? ParseShard(string? text) =>
        text is null ? null
        : text.Split('/') is [var left, var right]
        && int.TryParse(left, out var index)
        && int.TryParse(right, out var count)
        && index >= 0
        && index < count
        && count <= StudyFile.MostRuns
            ? new(index, count)
        : throw new InputException($"--shard {text}: write I/N with I from 0 to N - 1, as in 0/4.");

    private static void Announce(StoredRivals? rivals, RunSettings settings)
    {
        if (rivals?.Manifest is not { } stored)
        {
            return;
        }

        if (settings.Rules is { } asked && asked != stored.Rules)
        {
            throw new InputException($"--rules {asked}: {rivals.Name} is under rules {stored.Rules}. Leave --rules out.");
        }

        Terminal.Say(
            $"Against {rivals.Name}: {Wording.Count(rivals.Runs.Count, "stored run")} of "
                + $"{Wording.Count(stored.Optimisers.Count, "optimiser")}. The study takes its seed {stored.Seed}, "
                + $"{Wording.Count(stored.Repeats, "repeat")}, budgets, assessment and scoring.");
    }

    private static void Announce(WorkPlan plan)
    {
        var skipped = plan.Manifest.Skipped;
        foreach (var group in skipped.GroupBy(pair => (pair.Problem, pair.Reason)))
        {
            Terminal.Say(
                $"skipped: {string.Join(", ", group.Select(pair => pair.Optimiser))} on {group.Key.Problem}: {group.Key.Reason}");
        }

        Terminal.Warn(
            plan.RebuiltPlugins.Select(label =>
                $"the built-in behind \"{label}\" has been rebuilt since runs were stored. Its version is the same, "
                    + "so they are kept."));
        Terminal.Warn(plan.ChangedPrograms);
        Terminal.Warn(
            plan.Rescored.Select(problem =>
                $"the anchors of \"{problem.Label}\" have changed since runs were stored, so all its scores move."));
        if (plan.Stored?.Scoring is { } before && before.Infeasible != plan.Manifest.Scoring.Infeasible)
        {
            Terminal.Warn([$"infeasible plans were scored as \"{before.Infeasible}\" until now, so their scores move."]);
        }

        foreach (var (stored, now) in plan.Grown)
        {
            var what = stored.Budget != now.Budget
                ? FormattableString.Invariant($"budget of \"{now.Label}\" goes from {stored.Budget} to {now.Budget}")
                : $"assessment of \"{now.Label}\" grows";
            Terminal.Say($"The {what}.");
        }

        var done = plan.Runs.Count - plan.Pending.Count;
        Terminal.Say(
            $"Study \"{plan.Manifest.Name}\": {plan.Runs.Count} runs"
                + (done > 0 ? $", of which {done} are already in {plan.Folder}." : "."));
    }

    private int Run(ParseResult parsed)
    {
        var settings = new RunSettings
        {
            Folder = parsed.GetValue(output),
            StatedWorkers = parsed.GetResult(workers) is { Implicit: false } ? parsed.GetValue(workers) : null,
            Shard = ParseShard(parsed.GetValue(shard)),
            RetryFailed = parsed.GetValue(retryFailed),
            Fresh = parsed.GetValue(CommonOptions.Fresh),
            Rules = parsed.GetValue(rules) is > 0 and var given ? given : null,
            Isolated = StudyWorker.IsAvailable,
        };
        var isForeground = foreground.IsWanted(parsed, output, shard, dryRun, retryFailed, rules, CommonOptions.Fresh);
        using var loaded = CommonOptions.LoadStudy(parsed.GetValue(study), parsed.GetValue(against));
        Announce(loaded.Rivals, settings);
        if (isForeground)
        {
            return foreground.Run(loaded, parsed);
        }

        var again = settings.Fresh ? "the same command without --fresh" : "the same command";
        if (parsed.GetValue(dryRun))
        {
            var plan = DryRun.Plan(loaded, settings);
            Announce(plan);
            DryRun.Print(plan);
            return ExitCode.Done;
        }

        using var interruption = new Interruption();
        var display = new ProgressDisplay();
        try
        {
            using var run = new StudyRun(loaded, settings with { Progress = display.Show });
            Conclusion.SayWhereSetAside(run);
            Announce(run.Plan);
            using var results = Execute(run, display, interruption.Token);
            return Conclusion.Publish(results, Conclusion.Retry(parsed));
        }
        catch (OperationCanceledException)
        {
            Terminal.Say($"Interrupted. No finished evaluation is lost: {again} resumes the study.");
            return ExitCode.Interrupted;
        }
        catch (StudyStoppedException stopped)
        {
            Terminal.Say(
                $"The study stopped: {stopped.Message}\nWhat is in {loaded.FolderFor(settings)} is kept: mend the cause, "
                    + $"and {again} resumes it.");
            return ExitCode.Failed;
        }
    }

    private static ResultsFolder Execute(StudyRun run, ProgressDisplay display, CancellationToken cancellation)
    {
        using (display)
        {
            return run.Execute(cancellation);
        }
    }
}
