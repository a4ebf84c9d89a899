using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>Turns a problem's values into scores: 0 at the baseline and 100 at the best known value.</summary>
internal sealed record Scale(double? Baseline, double? Best, int Sign, bool Provisional)
{
    /// <summary>Keeps sums of scores finite when a value passes the best known by hundreds of orders of magnitude.</summary>
    private const double Ceiling = 1e100;

    public static Scale Of(ProblemEntry problem, IReadOnlyList<RunRow> runs)
    {
        var (baseline, best, provisional) = problem.Anchors;
        return new(
            baseline ?? Moments.Median(runs.Select(run => run.Opening).OfType<double>()),
            best ?? (problem.Sign * runs.Where(run => run.Feasible != false).Min(run => problem.Sign * run.Value)),
            problem.Sign,
            provisional || baseline is null || best is null);
    }

    /// <summary>0 without a value or for one that breaks a constraint; otherwise null if the anchors span nothing.</summary>
    public double? Score(double? value, bool? feasible) =>
        value is null || feasible == false ? 0
        : (Baseline, Best) is ({ } baseline, { } best) && Sign * best < Sign * baseline
            ? Math.Min(Ceiling, Math.Max(0, 100 * (((baseline / 2) - (value.Value / 2)) / ((baseline / 2) - (best / 2)))))
            : null;
}
