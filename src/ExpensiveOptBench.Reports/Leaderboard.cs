namespace ExpensiveOptBench.Reports;

/// <summary>The standings, over a set of problems, of the optimisers that entered all of them.</summary>
public sealed class Leaderboard
{
    internal Leaderboard(IReadOnlyList<ScoredProblem> problems)
    {
        Problems = [.. problems.Select(problem => problem.Label)];

        // Sums run in the labels' order, so that reordering a study does not move even the last digit.
        Scored = [.. problems.OrderBy(problem => problem.Label, StringComparer.Ordinal)];
        string[] entrants =
            [.. EntrantsOf(problems).OrderByDescending(ScoreOf).ThenBy(entrant => entrant, StringComparer.Ordinal)];
        Comparisons = Comparison.Among(entrants, Scored);
        var meanRanks = MeanRanks(entrants);
        var standings = new List<Standing>();
        foreach (var (place, entrant) in entrants.Index())
        {
            var tied = place > 0 && standings.Skip(standings[^1].Rank - 1).All(above => above.TiedWith.Contains(entrant));
            standings.Add(StandingOf(entrant, tied ? standings[^1].Rank : place + 1, meanRanks[place]));
        }

        Standings = standings;
    }

    /// <summary>The problems' labels.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>From the highest score down.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    internal IReadOnlyList<ScoredProblem> Scored { get; }

    internal IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>The repeats below which no test here can find a difference, however large.</summary>
    internal int RepeatsNeeded => (int)Math.Ceiling(PairsNeeded / (double)Problems.Count);

    internal bool HasTooFewRepeats => Comparisons.Count > 0 && Comparisons.Max(comparison => comparison.Pairs) < PairsNeeded;

    private int PairsNeeded => Wilcoxon.PairsNeeded(Comparison.Significance / Math.Max(1, Comparisons.Count));

    internal static IEnumerable<string> EntrantsOf(IReadOnlyList<ScoredProblem> problems) =>
        problems[0].Cells.Select(cell => cell.Optimiser).Where(entrant => problems.All(problem => problem.WasEnteredBy(entrant)));

    internal IEnumerable<Cell> CellsOf(string entrant) => Scored.Select(problem => problem[entrant]);

    internal bool SharesRank(Standing standing) => Standings.Count(other => other.Rank == standing.Rank) > 1;

    private double ScoreOf(string entrant) => CellsOf(entrant).Average(cell => cell.Score!.Value);

    private Standing StandingOf(string entrant, int rank, double? meanRank)
    {
        var score = ScoreOf(entrant);
        var interval = CellsOf(entrant).All(cell => cell.Runs.Count > 1) ? Bootstrap.Interval(DeviationsByRepeat(entrant)) : null;
        Comparison[] own = [.. Comparisons.Where(comparison => comparison.First == entrant || comparison.Second == entrant)];
        return new(entrant)
        {
            Rank = rank,
            Score = score,
            Low = interval is { Low: var low } ? Math.Clamp(score + low, 0, score) : null,
            High = interval is { High: var high } ? Math.Max(score + high, score) : null,
            Area = CellsOf(entrant).Average(cell => cell.Area),
            MeanRank = meanRank,
            Beats = [.. own.Where(pair => pair.Winner == entrant).Select(pair => pair.OpponentOf(entrant))],
            TiedWith = [.. own.Where(pair => pair.Winner is null).Select(pair => pair.OpponentOf(entrant))],
        };
    }

    // How far each repeat's mean over problems lies from the score. Where a cell is unfinished, its runs weigh more to match.
    private double[] DeviationsByRepeat(string entrant)
    {
        Cell[] cells = [.. CellsOf(entrant)];
        int[] repeats = [.. cells.SelectMany(cell => cell.Runs, (_, run) => run.Row.Repeat).Distinct().Order()];
        return [.. repeats.Select(repeat => cells.Average(cell => Deviation(cell, repeat) * repeats.Length / cell.Runs.Count))];

        static double Deviation(Cell cell, int repeat) => (cell.ScoreIn(repeat) - cell.Score) ?? 0;
    }

    private double?[] MeanRanks(string[] entrants)
    {
        double[][] contests =
        [
            .. from problem in Scored
               from run in problem[entrants[0]].Runs
               let scores = Array.ConvertAll(entrants, entrant => problem[entrant].ScoreIn(run.Row.Repeat))
               where scores.All(score => score is not null)
               select Ranking.Ascending(Array.ConvertAll(scores, score => -score!.Value)),
        ];
        return [.. entrants.Select((_, place) => contests.Average(ranks => (double?)ranks[place]))];
    }
}
