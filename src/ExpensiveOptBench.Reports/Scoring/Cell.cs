using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>One optimiser's finished runs on one problem, at least one, in the order of their repeats.</summary>
internal sealed class Cell(string optimiser, IReadOnlyList<ScoredRun> runs)
{
    private readonly Dictionary<int, ScoredRun> byRepeat = runs.ToDictionary(run => run.Row.Repeat);

    public string Optimiser => optimiser;

    public IReadOnlyList<ScoredRun> Runs => runs;

    /// <summary>Null on a problem that ranks no one.</summary>
    public double? Score { get; } = runs.All(run => run.Score is not null) ? runs.Average(run => run.Score) : null;

    public double Area => runs.Average(run => run.Area);

    public int Failed => runs.Count(run => run.Failed);

    public int Infeasible => runs.Count(run => run.Row.Feasible == false);

    /// <summary>Of the assessed final values, feasible or not.</summary>
    public double? Mean => MeanOf(row => row.Value);

    public double? Median => Moments.Median(runs.Select(run => run.Row.Value).OfType<double>());

    public double? BestObserved => MeanOf(row => row.BestObserved);

    public double OptimiserSeconds => runs.Average(run => run.Row.OptimiserSeconds);

    public double? ScoreIn(int repeat) => byRepeat.GetValueOrDefault(repeat)?.Score;

    private double? MeanOf(Func<RunRow, double?> select) =>
        runs.Select(run => select(run.Row)).OfType<double>().ToList() is { Count: > 0 } values ? Moments.Of(values).Mean : null;
}
