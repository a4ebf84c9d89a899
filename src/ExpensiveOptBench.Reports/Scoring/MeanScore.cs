using ExpensiveOptBench.Reports.Statistics;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A mean score over problems, with its 95% interval if the runs allow one.</summary>
internal sealed record MeanScore(double Score, double? Low, double? High)
{
    /// <param name="entrants">Those whose scores are averaged, usually one. Each entered all the problems.</param>
    /// <param name="problems">In the order in which to sum them.</param>
    /// <param name="instances">The same problems in <see cref="InstanceBlocks"/>; null for an interval over repeats.</param>
    public static MeanScore Of(
        IReadOnlyList<string> entrants, IReadOnlyList<ScoredProblem> problems, IReadOnlyList<ScoredProblem[]>? instances)
    {
        Cell[] cells = [.. CellsOn(problems)];
        var score = cells.Average(cell => cell.Score!.Value);
        double[] deviations =
            instances is not null ? [.. instances.Select(block => CellsOn(block).Average(cell => cell.Score!.Value) - score)]
            : Array.TrueForAll(cells, cell => cell.Runs.Count > 1) ? DeviationsByRepeat(cells)
            : [];

        // Only on the linear scale can a plan pass the best known value.
        var most = problems.All(problem => problem.Scale.IsLog) ? 100 : double.PositiveInfinity;
        return SampleMean.Of(deviations)?.Interval() is var (low, high)
            ? new(score, Math.Clamp(score + low, 0, score), Math.Max(Math.Min(score + high, most), score))
            : new(score, null, null);

        IEnumerable<Cell> CellsOn(IEnumerable<ScoredProblem> some) =>
            some.SelectMany(_ => entrants, (problem, entrant) => problem[entrant]);
    }

    // How far each repeat's mean over problems lies from the score. Where a cell is unfinished, its runs weigh more to match.
    private static double[] DeviationsByRepeat(Cell[] cells)
    {
        int[] repeats = [.. cells.SelectMany(cell => cell.Runs, (_, run) => run.Row.Repeat).Distinct().Order()];
        return [.. repeats.Select(repeat => cells.Average(cell => Deviation(cell, repeat) * repeats.Length / cell.Runs.Count))];

        static double Deviation(Cell cell, int repeat) => (cell.ScoreIn(repeat) - cell.Score) ?? 0;
    }
}
