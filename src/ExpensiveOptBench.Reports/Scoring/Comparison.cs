using ExpensiveOptBench.Reports.Statistics;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>Two entrants' scores, compared repeat by repeat.</summary>
/// <param name="First">The one with the higher mean score.</param>
/// <param name="Second">The other.</param>
/// <param name="Difference">The first's score less the second's.</param>
/// <param name="Blocks">The same within each repeat that both have finished on every problem; null from fewer than two.</param>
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
    /// <param name="tolerance">The difference below which two are tied, however sure it is.</param>
    public static IReadOnlyList<Comparison> Among(
        IReadOnlyList<(string Label, double Score)> entrants, IReadOnlyList<ScoredProblem> problems, double tolerance)
    {
        var rounding = ScoredProblem.RoundingOf(problems);
        Comparison[] all =
            [.. entrants.SelectMany((first, i) => entrants.Skip(i + 1).Select(second => Of(first, second, problems, rounding)))];
        var adjusted = Holm.Adjust([.. all.Select(comparison => comparison.P)]);

        // Holm's procedure stops at this level: the p-values that it accepts lie below it, and the others above.
        var level = SampleMean.Significance / Math.Max(1, adjusted.Count(p => !IsSignificant(p)));
        return [.. all.Zip(adjusted, (comparison, p) => comparison.Judge(p, level, tolerance, rounding))];
    }

    public string OpponentOf(string entrant) => entrant == First ? Second : First;

    private static bool IsSignificant(double p) => p <= SampleMean.Significance;

    private static Comparison Of(
        (string Label, double Score) first,
        (string Label, double Score) second,
        IReadOnlyList<ScoredProblem> problems,
        Rounding rounding)
    {
        var pairs = (
            from problem in problems
            from run in problem[first.Label].Runs
            let rival = problem[second.Label].ScoreIn(run.Row.Repeat)
            where rival is not null
            select (run.Row.Repeat, Own: run.Score!.Value, Rival: rival.Value)).ToList();
        var blocks = pairs.GroupBy(pair => pair.Repeat, pair => pair.Own - pair.Rival)
            .Where(block => block.Count() == problems.Count)
            .Select(block => block.Average());
        var signs = pairs.ToLookup(pair => rounding.Compare(pair.Own, pair.Rival));
        return new(first.Label, second.Label, Math.Max(0, first.Score - second.Score), SampleMean.Of([.. blocks], rounding))
        {
            Ahead = signs[1].Count(),
            Level = signs[0].Count(),
            Behind = signs[-1].Count(),
        };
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
}
