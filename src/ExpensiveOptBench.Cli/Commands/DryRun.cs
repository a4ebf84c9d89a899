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
        if (plan.Pending.Values.Sum() is > 0 and var paid)
        {
            Terminal.Print($"{paid} evaluations of unfinished runs are already paid for, and will be replayed.");
        }
    }

    private static decimal[] Totals(WorkPlan plan, ProblemEntry problem)
    {
        var (settings, jobs) = (problem.Assessment, plan.Assessments.FindAll(job => job.Problem == problem.Label));
        decimal runs = plan.Pending.Keys.Count(run => run.Problem == problem.Label);
        var assessed = jobs.Sum(job =>
            job.Runs.Any(plan.Pending.ContainsKey) ? job.Runs.Count(plan.Pending.ContainsKey) : job.Runs.Count);
        var assessment = settings.Exact
            ? 0
            : assessed * (((settings.Checkpoints - 1m) * settings.Replications) + settings.FinalReplications);
        var anchors =
            settings.Exact || !jobs.Exists(job => job.Kind == JobKind.Anchors) ? 0
            : plan.GridSize(problem.Label) is > 0 and var grid ? (decimal)grid * settings.Replications
            : settings.BaselinePoints;
        return [runs, runs * problem.Budget, assessment, anchors, (runs * problem.Budget) + assessment + anchors];
    }
}
