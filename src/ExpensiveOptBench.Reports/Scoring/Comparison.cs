using ExpensiveOptBench.Reports.Statistics;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>Two entrants' scores, compared repeat by repeat, or instance by instance.</summary>
/// <param name="First">The one with the higher mean score.</param>
/// <param name="Second">The other.</param>
/// <param name="Difference">The first's score less the second's.</param>
/// <param name="Blocks">
/// The same within each instance, or each repeat that both have finished on every problem; null from fewer than two.
/// </param>
internal sealed record Comparison(string First, string Second, double Difference, SampleMean? Blocks)
{
    /// <summary>The pairs of runs, by problem and repeat, in which the first scored more.</summary>
    public int Ahead { get; private init; }

    /// <summary>Those in which they scored the same.</summary>
    public int Level { get; private init; }

    /// <summary>Those in which it scored less.</summary>
    public int Behind { get; private init; }

    public double P => Blocks?.P ?? 1;

    /// <summary>The p-value after Holm's correction for all comparisons on the leaderboard.</summary>
    public double AdjustedP { get; private init; }

    /// <summary>Of the difference. It leaves out 0 just where <see cref="AdjustedP"/> is significant.</summary>
    public (double Low, double High)? Interval { get; private init; }

    /// <summary>The first, or null if the two are tied.</summary>
    public string? Winner { get; private init; }

    public int Pairs => Ahead + Level + Behind;

    /// <param name="entrants">Their labels and scores, from the highest down.</param>
    /// <param name="problems">Those that the scores are means over.</param>
    /// <param name="instances">The same in <see cref="InstanceBlocks"/>; null to compare repeat by repeat.</param>
    /// <param name="tolerance">The difference below which two are tied, however sure it is.</param>
    public static IReadOnlyList<Comparison> Among(
        IReadOnlyList<(string Label, double Score)> entrants,
        IReadOnlyList<ScoredProblem> problems,
        IReadOnlyList<ScoredProblem[]>? instances,
        double tolerance)
    {
        var rounding = ScoredProblem.RoundingOf(problems);
        Side[] sides =
        [
            .. from entrant in entrants
               let means = instances?.Select(block => block.Average(problem => problem[entrant.Label].Score!.Value)).ToArray()
               select new Side(entrant.Label, entrant.Score, [.. problems.Select(problem => problem[entrant.Label])], means),
        ];
        Comparison[] all = [.. sides.SelectMany((first, i) => sides.Skip(i + 1).Select(second => Of(first, second, rounding)))];
        var adjusted = Holm.Adjust([.. all.Select(comparison => comparison.P)]);

        // Holm's procedure stops at this level: the p-values that it accepts lie below it, and the others above.
        var level = SampleMean.Significance / Math.Max(1, adjusted.Count(p => !IsSignificant(p)));
        return [.. all.Zip(adjusted, (comparison, p) => comparison.Judge(p, level, tolerance, rounding))];
    }

    public string OpponentOf(string entrant) => entrant == First ? Second : First;

    private static bool IsSignificant(double p) => p <= SampleMean.Significance;

    private static Comparison Of(Side first, Side second, Rounding rounding)
    {
        Span<int> signs = [0, 0, 0];
        foreach (var (own, rival) in first.Cells.Zip(second.Cells))
        {
            foreach (var run in own.Runs)
            {
                if (rival.ScoreIn(run.Row.Repeat) is { } score)
                {
                    signs[1 + rounding.Compare(run.Score!.Value, score)]++;
                }
            }
        }

        var blocks = first.ByInstance?.Zip(second.ByInstance!, (own, rival) => own - rival)
            ?? first.Cells[0].Runs.Select(run => DifferenceIn(run.Row.Repeat, first.Cells, second.Cells)).OfType<double>();
        return new(first.Label, second.Label, Math.Max(0, first.Score - second.Score), SampleMean.Of([.. blocks], rounding))
        {
            Ahead = signs[2],
            Level = signs[1],
            Behind = signs[0],
        };
    }

    // Null unless both have finished the repeat on every problem.
    private static double? DifferenceIn(int repeat, Cell[] own, Cell[] rival)
    {
        double? sum = 0;
        for (var problem = 0; problem < own.Length; problem++)
        {
            sum += own[problem].ScoreIn(repeat) - rival[problem].ScoreIn(repeat);
        }

        return sum / own.Length;
    }

    // In an unfinished study the common repeats may tell another story than the scores, and then both must agree.
    private Comparison Judge(double adjustedP, double level, double tolerance, Rounding rounding)
    {
        var least = Math.Min(Difference, Blocks?.Mean ?? 0);
        var matters = rounding.Compare(least, 0) > 0 && rounding.Compare(least, tolerance) >= 0;
        return this with
        {
            AdjustedP = adjustedP,
            Winner = matters && IsSignificant(adjustedP) ? First : null,
            Interval = Blocks is { MayBeCoincidence: false } && Blocks.Interval(level) is var (low, high)
                ? (Math.Min(low, Difference), Math.Max(high, Difference))
                : null,
        };
    }

    private sealed record Side(string Label, double Score, Cell[] Cells, double[]? ByInstance);
}
