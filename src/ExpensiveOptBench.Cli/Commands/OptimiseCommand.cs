using System.Globalization;
using ExpensiveOptBench.Reports;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Optimising;
using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class OptimiseCommand : Command
{
    private readonly Argument<string?> target = new("study|problem")
    {
        Description = $"A study file, which needs no optimisers, or a problem's id; by default {StudyFile.UsualName}.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> problem = new("--problem")
    {
        Description = "Which of the study's problems, if it has several.",
        HelpName = "label",
    };
    private readonly Option<string> optimiser = new("--optimiser", "--optimizer")
    {
        Description = "An id, or a label of the study. By default the study's only optimiser, or else the built-in default.",
        HelpName = "id",
    };
    private readonly Option<decimal?> budget = new("--budget")
    {
        Description = "What the search may spend, in top-fidelity replications. With more than before, it goes on.",
        HelpName = "n",
        CustomParser = ParseBudget,
    };
    private readonly Option<int> parallel = CommonOptions.Count(
        "--parallel", "Evaluations in flight at once; by default the study's own, or else the number of cores.", most: 1024);
    private readonly Option<string> history = new("--history")
    {
        Description = "Earlier evaluations, free of charge: a CSV file or a results folder.",
        HelpName = "csv|dir",
    };
    private readonly Option<int> replications = CommonOptions.Count(
        "--replications", "Fresh replications of the plan, and of the start point, after the search.", most: 1_000_000);
    private readonly Option<long?> seed = new("--seed") { Description = "Fixes the random numbers.", HelpName = "s" };
    private readonly Option<string> output =
        FolderOptions.Output("The results folder; by default results/NAME.PROBLEM.OPTIMISER.", required: false);
    private readonly Option<string> format = CommonOptions.Format("table", "json");
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Check everything and say how much would be simulated. Nothing is written.",
    };
    private readonly Option<bool> retryFailed = new("--retry-failed")
    {
        Description = "Simulate again the evaluations that failed, and go on with a search that did.",
    };
    private readonly ProblemOptions options = new();

    public OptimiseCommand()
        : base("optimise", "Find the best plan for one problem, and value it on fresh replications.")
    {
        Aliases.Add("optimize");
        Add(target);
        Array.ForEach<Option>([problem, optimiser, budget, parallel, history, replications, seed, output, format], Add);
        Array.ForEach<Option>([.. options.All, dryRun, retryFailed, CommonOptions.Fresh, CommonOptions.InProcess], Add);
        SetAction(Run);
    }

    private static decimal? ParseBudget(System.CommandLine.Parsing.ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || value < 1 || value > (decimal)StudyFile.LargestBudget)
        {
            result.AddError($"--budget must be a number from 1 to {(long)StudyFile.LargestBudget}, not \"{text}\".");
        }

        return value;
    }

    private static int? Given(int count) => count > 0 ? count : null;

    private static void Announce(WorkPlan plan)
    {
        var (entry, entrant) = (plan.Manifest.Problems[0], plan.Manifest.Optimisers[0]);
        if (plan.Pending.Count + plan.Assessments.Count == 0)
        {
            Terminal.Say($"{plan.Folder} already holds this optimisation. A larger --budget goes on from there.");
            return;
        }

        var spent = plan.Pending.Count == 0 ? entry.Budget : plan.Pending.Values.Sum(paid => paid.Spent);
        Terminal.Say(
            FormattableString.Invariant($"Optimising \"{entry.Label}\" with {entrant.Label}: a budget of {entry.Budget:G29}")
            + (spent > 0 ? FormattableString.Invariant($", of which {spent:G29} is spent") : "")
            + $", {entrant.Parallel ?? 1} at a time.");
        var fresh = Wording.Count(entry.Assessment.FinalReplications, "fresh replication");
        Terminal.Say(
            entry.IsNoisy ? $"Then the plan and the start point get {fresh} each (--replications)."
            : entry.Assessment.Exact ? "The problem gives exact values, so nothing is simulated beyond the budget."
            : "The problem has no noise, so the plan and the start point are simulated once, unless the search has done so.");
    }

    private static int Conclude(ResultsFolder results, ReportFormat chosen, ParseResult parsed)
    {
        var (report, result) = (Report.Of(results), new OptimisationResult(results));
        Terminal.Data.Write(report.Render(chosen));
        report.Save();
        var hasFailures = result.Error is not null || result.Run?.FailedEvaluations > 0
            || result.Plan?.Estimate.Failed > 0 || result.Start?.Estimate.Failed > 0;
        Terminal.Say(
            $"Results are in {results.Path}, with the page report.html."
            + (hasFailures ? $" If the cause has passed, `{Shell.Eob(Conclusion.Retry(parsed))}` redoes what failed." : ""));
        Conclusion.SayWhereLogsAre(results);
        return result.Error is null ? ExitCode.Done : ExitCode.Failed;
    }

    // Whatever stopped it, what has been paid for is worth showing.
    private static void ShowSoFar(string folder, ReportFormat chosen)
    {
        if (Manifest.ExistsIn(folder))
        {
            using var results = ResultsFolder.Open(folder);
            Terminal.Data.Write(Report.Of(results).Render(chosen));
        }
    }

    private static ResultsFolder Execute(StudyRun run, OptimisationDisplay display, CancellationToken cancellation)
    {
        using (display)
        {
            return run.Execute(cancellation);
        }
    }

    private int Run(ParseResult parsed)
    {
        using var study = Load(parsed);
        CommonOptions.Announce(study);
        var chosen = parsed.GetValue(format) == "json" ? ReportFormat.Json : ReportFormat.Table;
        var settings = new RunSettings
        {
            Folder = parsed.GetValue(output),
            RetryFailed = parsed.GetValue(retryFailed),
            Fresh = parsed.GetValue(CommonOptions.Fresh),
            Isolated = StudyWorker.IsAvailable,
        };
        if (parsed.GetValue(dryRun))
        {
            Announce(DryRun.Plan(study, settings));
            return ExitCode.Done;
        }

        var (folder, again) = (study.FolderFor(settings), Shell.Eob(Conclusion.Resuming()));
        using var interruption = new Interruption();
        var display = new OptimisationDisplay(folder, study.Manifest);
        try
        {
            using var run = new StudyRun(study, settings with { Progress = display.Show });
            Conclusion.SayWhereSetAside(run);
            Terminal.Warn(run.Plan.ChangedPrograms);
            Announce(run.Plan);
            using var results = Execute(run, display, interruption.Token);
            return Conclude(results, chosen, parsed);
        }
        catch (OperationCanceledException)
        {
            ShowSoFar(folder, chosen);
            Terminal.Say($"Interrupted. No finished evaluation is lost: `{again}` resumes the optimisation.");
            return ExitCode.Interrupted;
        }
        catch (StudyStoppedException stopped)
        {
            Terminal.Say(
                $"The optimisation stopped: {stopped.Message}\n{folder} is kept: mend the cause, and `{again}` resumes it.");
            ShowSoFar(folder, chosen);
            return ExitCode.Failed;
        }
    }

    private Study Load(ParseResult parsed)
    {
        var settings = new OptimisationSettings
        {
            Problem = parsed.GetValue(problem),
            Optimiser = parsed.GetValue(optimiser),
            Budget = parsed.GetValue(budget),
            Parallel = Given(parsed.GetValue(parallel)),
            History = parsed.GetValue(history),
            Replications = Given(parsed.GetValue(replications)),
            Seed = parsed.GetValue(seed),
        };
        var name = parsed.GetValue(target) is { Length: > 0 } given ? given
            : File.Exists(StudyFile.UsualName) ? StudyFile.UsualName
            : settings.Problem ?? throw new InputException(
                $"There is no {StudyFile.UsualName} here. Name a study file, or one of the problems that `eob list` shows.");
        if (OptimisationStudy.FileOf(name) is null)
        {
            return OptimisationStudy.Of(options.StudyOf(name, parsed), "", settings);
        }

        options.RefuseBeside("a study file", parsed);
        return OptimisationStudy.Of(name, settings);
    }
}
