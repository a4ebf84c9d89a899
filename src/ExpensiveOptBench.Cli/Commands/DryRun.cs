using ExpensiveOptBench.Runner.Scheduling;

namespace ExpensiveOptBench.Cli.Commands;

/// <summary>Prints the simulation that a plan would take.</summary>
internal static class DryRun
{
    /// <summary>The plan that a real run would have, also after a fresh start.</summary>
    public static WorkPlan Plan(Study study, RunSettings settings)
    {
        if (!settings.Fresh || FreshStart.Destination(study, study.FolderFor(settings)) is not { } aside)
        {
            return new(study, settings);
        }

        Terminal.Say($"The results in {study.FolderFor(settings)} would be moved to {aside}.");
        return new(study, settings with { Folder = aside });
    }

    public static void Print(WorkPlan plan)
    {
        List<Workload> loads = [.. plan.Manifest.Problems.Select(problem => new Workload(plan, problem))];
        Terminal.PrintColumns(
        [
            ["problem", "runs to do", "search budget", "assessment", "anchors", "total"],
            .. loads.Select(load => Row(load.Problem, [load])),
            Row("all", loads),
        ]);
        Terminal.Print("");
        Terminal.Print("Counts are top-fidelity replications, at most: a point is assessed once, however many entrants name it.");
        if (loads.Sum(load => load.NearLimits) is > 0 and var close)
        {
            Terminal.Print($"Of the assessment, {Number(close)} are spent only on plans that are near a limit.");
        }

        if (loads.Sum(load => load.AfterFailures) is > 0 and var extra)
        {
            Terminal.Print($"If the simulator fails now and then, up to {Number(extra)} more measure how often.");
        }

        if (plan.Pending.Values.Sum(payment => payment.Evaluations) is > 0 and var paid)
        {
            Terminal.Print($"{paid} evaluations of unfinished runs are already paid for, and are not counted.");
        }
    }

    private static IEnumerable<string> Row(string label, List<Workload> loads)
    {
        Func<Workload, decimal>[] columns = [l => l.Runs, l => l.Search, l => l.Assessment, l => l.Anchors, l => l.Total];
        return columns.Select(column => Number(loads.Sum(column))).Prepend(label);
    }

    private static string Number(decimal count) => Terminal.Number((double)count, 12);
}
