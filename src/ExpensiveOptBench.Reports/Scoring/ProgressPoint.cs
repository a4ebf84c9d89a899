using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A cell's runs at one checkpoint.</summary>
/// <param name="Spent">The checkpoint, in units of the budget.</param>
/// <param name="Seconds">The mean time spent in the optimiser by then.</param>
/// <param name="Score">The mean score.</param>
/// <param name="Error">Its standard error; 0 from a single run.</param>
internal sealed record ProgressPoint(double Spent, double Seconds, double Score, double Error)
{
    /// <summary>How many evaluation times have passed by then. With one worker it is <see cref="Spent"/>.</summary>
    public double Rounds { get; init; }

    /// <summary>From the start, where nothing is spent and a random point is all there is, to the end of the budget.</summary>
    public static IReadOnlyList<ProgressPoint> CurveOf(Cell cell, ProblemEntry problem)
    {
        List<ProgressPoint> curve = [new(0, 0, 0, 0)];
        var checkpoints = problem.Assessment.Checkpoints;
        for (var k = 0; k < checkpoints; k++)
        {
            var (mean, sd) = SampleSummary.Of([.. cell.Runs.Select(run => run.Progress[k])]);
            var seconds = cell.Runs.Average(run => run.Checkpoints[k]?.OptimiserSeconds ?? 0);
            var spent = (double)problem.Budget * (k + 1) / checkpoints;
            var rounds = Math.Max(curve[^1].Rounds, spent * cell.Clock.PaceTo(cell, k));
            curve.Add(new(spent, seconds, mean, (sd ?? 0) / Math.Sqrt(cell.Runs.Count)) { Rounds = rounds });
        }

        return curve;
    }
}
