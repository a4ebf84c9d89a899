namespace ExpensiveOptBench.Reports;

/// <summary>Two entrants' scores, paired by problem and repeat.</summary>
/// <param name="First">The one with the higher mean score.</param>
/// <param name="Second">The other.</param>
/// <param name="Ahead">The pairs in which the first scored more.</param>
/// <param name="Level">Those in which they scored the same.</param>
/// <param name="Behind">Those in which it scored less.</param>
/// <param name="Test">Of the first's score less the second's.</param>
internal sealed record Comparison(string First, string Second, int Ahead, int Level, int Behind, Wilcoxon Test)
{
    public const double Significance = 0.05;

    /// <summary>The p-value after Holm's correction for all comparisons on the leaderboard.</summary>
    public double AdjustedP { get; private init; }

    public int Pairs => Ahead + Level + Behind;

    /// <summary>Null if the two cannot be told apart.</summary>
    public string? Winner => AdjustedP > Significance ? null : Test.Positive > Test.Negative ? First : Second;

    public static IReadOnlyList<Comparison> Among(IReadOnlyList<string> entrants, IReadOnlyList<ScoredProblem> problems)
    {
        Comparison[] all =
            [.. entrants.SelectMany((first, i) => entrants.Skip(i + 1).Select(second => Of(first, second, problems)))];
        var adjusted = Holm.Adjust([.. all.Select(comparison => comparison.Test.P)]);
        return [.. all.Zip(adjusted, (comparison, p) => comparison with { AdjustedP = p })];
    }

    public string OpponentOf(string entrant) => entrant == First ? Second : First;

    private static Comparison Of(string first, string second, IReadOnlyList<ScoredProblem> problems)
    {
        double[] differences =
        [
            .. problems
                .SelectMany(problem => problem[first].Runs, (problem, run) => run.Score - problem[second].ScoreIn(run.Row.Repeat))
                .OfType<double>(),
        ];
        var (ahead, behind) = (differences.Count(difference => difference > 0), differences.Count(difference => difference < 0));
        return new(first, second, ahead, differences.Length - ahead - behind, behind, Wilcoxon.Test(differences));
    }
}
