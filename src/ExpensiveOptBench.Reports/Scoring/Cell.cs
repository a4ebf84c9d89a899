using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>One optimiser's finished runs on one problem, at least one, in the order of their repeats.</summary>
internal sealed class Cell(string optimiser, IReadOnlyList<ScoredRun> runs)
{
    private readonly Dictionary<int, ScoredRun> byRepeat = runs.ToDictionary(run => run.Row.Repeat);

    public string Optimiser => optimiser;

    /// <summary>The label that it shares with the same optimiser on other numbers of workers; else its own.</summary>
    public required string Method { get; init; }

    public required RunClock Clock { get; init; }

    public int Workers => Clock.WorkersOf(optimiser);

    public IReadOnlyList<ScoredRun> Runs => runs;

    /// <summary>Null on a problem that ranks no one.</summary>
    public double? Score { get; } = runs.All(run => run.Score is not null) ? runs.Average(run => run.Score) : null;

    public double Area => runs.Average(run => run.Area);

    public int Failed => runs.Count(run => run.Failed);

    public int Infeasible => runs.Count(run => run.Plan.Verdict == Feasibility.Infeasible);

    public int TooClose => runs.Count(run => run.Plan.Verdict == Feasibility.TooClose);

    /// <summary>The final plans with more failed replications than are allowed.</summary>
    public int Unreliable => runs.Count(run => run.Plan is { IsUnreliable: true, Estimate.Value: not null });

    /// <summary>Whether any run simulated below the top fidelity.</summary>
    public bool UsedCheapModel => runs.Any(run => run.Row.SpentByFidelity.Skip(1).Any(spent => spent > 0));

    /// <summary>How it departed from its published method here; null if it did not.</summary>
    public string? Departure { get; init; }

    /// <summary>Of the assessed final values, feasible or not.</summary>
    public double? Mean => MeanOf(row => row.Value);

    public double? Median => SampleSummary.Median(runs.Select(run => run.Row.Value).OfType<double>());

    public double? BestObserved => MeanOf(row => row.BestObserved);

    public double OptimiserSeconds => runs.Average(run => run.Row.OptimiserSeconds);

    public double? ScoreIn(int repeat) => byRepeat.GetValueOrDefault(repeat)?.Score;

    /// <summary>Of the values at a checkpoint that meet the constraints; null if there are none.</summary>
    public double[]? QuartilesAt(int checkpoint)
    {
        double[] values =
        [
            .. runs.Select(run => run.Checkpoints[checkpoint] is { Feasible: not false } held ? held.Value : null)
                .OfType<double>()
                .Order(),
        ];
        return values.Length == 0 ? null : [Quantile(0.25), Quantile(0.5), Quantile(0.75)];

        double Quantile(double level) => SortedArrayStatistics.QuantileCustom(values, level, QuantileDefinition.R7);
    }

    private double? MeanOf(Func<RunRow, double?> select) =>
        runs.Select(run => select(run.Row)).OfType<double>().ToList() is { Count: > 0 } values
            ? SampleSummary.Of(values).Mean
            : null;
}
