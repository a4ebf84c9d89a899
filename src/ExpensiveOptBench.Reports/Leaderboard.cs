using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Statistics;

namespace ExpensiveOptBench.Reports;

/// <summary>The standings, over a set of problems, of the optimisers that entered all of them.</summary>
public sealed class Leaderboard
{
    private readonly IReadOnlyList<ScoredProblem> problems;
    private readonly Rounding rounding;

    /// <param name="problems">In the study's order.</param>
    /// <param name="tolerance">The difference in score below which two entrants are tied.</param>
    /// <param name="only">The entrants to rank; null for all.</param>
    internal Leaderboard(IReadOnlyList<ScoredProblem> problems, double tolerance, IEnumerable<string>? only = null)
    {
        (this.problems, Tolerance, Problems) = (problems, tolerance, [.. problems.Select(problem => problem.Label)]);
        Scored = InSummingOrder(problems);
        Instances = InstanceBlocks.Of(Scored);
        rounding = ScoredProblem.RoundingOf(problems);
        string[] entrants = [.. InOrder(only ?? EntrantsOf(problems), ScoreOf, entrant => entrant, rounding)];
        Comparisons = Comparison.Among(
            [.. entrants.Select(entrant => (entrant, ScoreOf(entrant)))], Scored, Instances, tolerance);

        var meanRanks = MeanRanks(entrants);
        var standings = new List<Standing>();
        foreach (var (place, entrant) in entrants.Index())
        {
            var tied = place > 0 && standings.Skip(standings[^1].Rank - 1).All(above => above.TiedWith.Contains(entrant));
            standings.Add(NewStanding(entrant, entrants[0], tied ? standings[^1].Rank : place + 1, meanRanks[place]));
        }

        Standings = standings;
    }

    /// <summary>The problems' labels.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>From the highest score down.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    /// <summary>
    /// The entrants that used no cheap model, ranked among themselves. Null if that is all of them, or fewer than two.
    /// </summary>
    public Leaderboard? WithoutCheapModels =>
        field ??= Standings.Where(standing => !standing.UsedCheapModel).ToList() is { Count: > 1 } others
            && others.Count < Standings.Count
            ? new(problems, Tolerance, others.Select(standing => standing.Optimiser)) { IsWithoutCheapModels = true }
            : null;

    internal bool IsWithoutCheapModels { get; private init; }

    internal double Tolerance { get; }

    internal IReadOnlyList<ScoredProblem> Scored { get; }

    /// <summary>The blocks of its intervals and tests; null if those are the repeats.</summary>
    internal IReadOnlyList<ScoredProblem[]>? Instances { get; }

    internal IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>Sums run in the labels' order, so that reordering a study does not move even the last digit.</summary>
    internal static IReadOnlyList<ScoredProblem> InSummingOrder(IEnumerable<ScoredProblem> problems) =>
        [.. problems.OrderBy(problem => problem.Label, StringComparer.Ordinal)];

    internal static IEnumerable<string> EntrantsOf(IReadOnlyList<ScoredProblem> problems) =>
        problems[0].Cells.Select(cell => cell.Optimiser).Where(entrant => problems.All(problem => problem.WasEnteredBy(entrant)));

    /// <summary>From the highest score down, and by label where scores differ only by rounding.</summary>
    internal static IEnumerable<T> InOrder<T>(
        IEnumerable<T> entrants, Func<T, double> score, Func<T, string> label, Rounding rounding)
    {
        T[] all = [.. entrants];
        return all.Zip(Ranking.Ascending(Array.ConvertAll(all, entrant => -score(entrant)), rounding))
            .OrderBy(ranked => ranked.Second)
            .ThenBy(ranked => label(ranked.First), StringComparer.Ordinal)
            .Select(ranked => ranked.First);
    }

    internal IEnumerable<Cell> CellsOf(string entrant) => Scored.Select(problem => problem[entrant]);

    internal Standing? StandingOf(string entrant) => Standings.FirstOrDefault(standing => standing.Optimiser == entrant);

    private double ScoreOf(string entrant) => CellsOf(entrant).Average(cell => cell.Score!.Value);

    private Standing NewStanding(string entrant, string leader, int rank, double? meanRank)
    {
        var (score, low, high) = MeanScore.Of([entrant], Scored, Instances);
        Comparison[] own = [.. Comparisons.Where(comparison => comparison.First == entrant || comparison.Second == entrant)];
        var againstLeader = Array.Find(own, pair => pair.First == leader && pair.Second == entrant);
        return new(entrant)
        {
            Rank = rank,
            Score = score,
            Low = low,
            High = high,
            Area = CellsOf(entrant).Average(cell => cell.Area),
            MeanRank = meanRank,
            Beats = [.. own.Where(pair => pair.Winner == entrant).Select(pair => pair.OpponentOf(entrant))],
            TiedWith = [.. own.Where(pair => pair.Winner is null).Select(pair => pair.OpponentOf(entrant))],
            BestRank = 1 + own.Count(pair => pair.Winner is { } winner && winner != entrant),
            Gap = againstLeader?.Difference ?? 0,
            GapLow = againstLeader?.Interval?.Low,
            GapHigh = againstLeader?.Interval?.High,
            UsedCheapModel = CellsOf(entrant).Any(cell => cell.UsedCheapModel),
            IsVariant = CellsOf(entrant).Any(cell => cell.Departure is not null),
        };
    }

    private double?[] MeanRanks(string[] entrants)
    {
        double[][] contests =
        [
            .. from problem in Scored
               from run in problem[entrants[0]].Runs
               let scores = Array.ConvertAll(entrants, entrant => problem[entrant].ScoreIn(run.Row.Repeat))
               where scores.All(score => score is not null)
               select Ranking.Ascending(Array.ConvertAll(scores, score => -score!.Value), rounding),
        ];
        return [.. entrants.Select((_, place) => contests.Average(ranks => (double?)ranks[place]))];
    }
}
