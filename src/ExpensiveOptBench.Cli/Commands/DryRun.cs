namespace ExpensiveOptBench.Cli;

/// <summary>The simulation that a plan would take, in top-fidelity replications.</summary>
internal static class DryRun
{
    public static void Print(WorkPlan plan)
    {
        var rows = plan.Manifest.Problems.Select(problem => (problem.Label, Totals: Totals(plan, problem))).ToList();
        decimal[] sums = [.. rows[0].Totals.Select((_, column) => rows.Sum(row => row.Totals[column]))];
        Terminal.PrintColumns(
            rows.Append(("all", sums))
                .Select(row => row.Item2.Select(total => Terminal.Number((double)total, 12)).Prepend(row.Item1))
                .Prepend(["problem", "runs to do", "search budget", "assessment", "anchors", "total"]));
        Terminal.Print("");
        Terminal.Print("Counts are top-fidelity replications, at most: a point is assessed once, however many entrants name it.");
        if (plan.Manifest.Problems.Sum(problem => CloseCalls(plan, problem)) is > 0 and var extra)
        {
            Terminal.Print(
                $"Up to {Terminal.Number((double)extra, 12)} more go to plans that are near a limit or sometimes fail.");
        }

        if (plan.Pending.Values.Sum() is > 0 and var paid)
        {
            Terminal.Print($"{paid} evaluations of unfinished runs are already paid for, and will be replayed.");
        }
    }

    private static decimal Assessed(WorkPlan plan, ProblemEntry problem) =>
        plan.Assessments.Where(job => job.Problem == problem.Label).Sum(job =>
            job.Runs.Any(plan.Pending.ContainsKey) ? job.Runs.Count(plan.Pending.ContainsKey) : job.Runs.Count);

    private static decimal PlayoffPlans(WorkPlan plan, ProblemEntry problem)
    {
        var isHeld = plan.Stored?.Problems.Any(stored => stored.Label == problem.Label && stored.Playoff is not null) == true;
        var isDue = plan.Manifest.Shard is null && Playoff.Replications(plan.Manifest, problem) > 0;
        return isDue && (!isHeld || Assessed(plan, problem) > 0) ? Math.Min(Playoff.MostPlans, plan.Manifest.RunsOn(problem)) : 0;
    }

    // Each final plan may be assessed up to the cap, and each plan of a play-off may come to be valued.
    private static decimal CloseCalls(WorkPlan plan, ProblemEntry problem)
    {
        var (plans, settings) = (PlayoffPlans(plan, problem), problem.Assessment);
        return problem.IsNoisy && settings.Safeguards is { } safeguards
            ? ((Assessed(plan, problem) + plans) * (safeguards.MostReplications - settings.FinalReplications))
                + (Math.Max(0, plans - 1) * Playoff.Replications(plan.Manifest, problem))
            : 0;
    }

    private static decimal[] Totals(WorkPlan plan, ProblemEntry problem)
    {
        var (settings, jobs) = (problem.Assessment, plan.Assessments.FindAll(job => job.Problem == problem.Label));
        decimal runs = plan.Pending.Keys.Count(run => run.Problem == problem.Label);
        var assessment = settings.Exact
            ? 0
            : (Assessed(plan, problem) * (((settings.Checkpoints - 1m) * settings.Replications) + settings.FinalReplications))
                + (PlayoffPlans(plan, problem) is > 0 and var plans
                    ? (plans * settings.FinalReplications) + Playoff.Replications(plan.Manifest, problem)
                    : 0);
        var anchors =
            settings.Exact || !jobs.Exists(job => job.Kind == JobKind.Anchors) ? 0
            : plan.GridSize(problem.Label) is > 0 and var grid ? (decimal)grid * settings.Replications
            : settings.BaselinePoints;
        return [runs, runs * problem.Budget, assessment, anchors, (runs * problem.Budget) + assessment + anchors];
    }
}
