using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>All finished runs on one problem.</summary>
internal sealed class ScoredProblem
{
    private readonly Dictionary<string, Cell> cells;

    public ScoredProblem(ProblemEntry entry, IReadOnlyList<RunRow> runs, ILookup<string, RecommendationRow> recommendations)
    {
        Entry = entry;
        Scale = Scale.Of(entry, runs);
        cells = runs
            .OrderBy(run => run.Repeat)
            .Select(run => new ScoredRun(run, recommendations[run.RunId], Scale, entry.Assessment.Checkpoints))
            .GroupBy(run => run.Row.Optimiser)
            .ToDictionary(group => group.Key, group => new Cell(group.Key, [.. group]));
        Cells = [.. cells.Values.OrderByDescending(cell => cell.Score).ThenBy(cell => cell.Optimiser, StringComparer.Ordinal)];
        Ranks = Cells.Count > 0 && Cells.All(cell => cell.Score is not null);
        Leaderboard = Ranks ? new([this]) : null;
    }

    public ProblemEntry Entry { get; }

    public string Label => Entry.Label;

    public Scale Scale { get; }

    /// <summary>From the highest score down.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>Whether it has runs and can score them all.</summary>
    public bool Ranks { get; }

    /// <summary>The standings on this problem alone; null if it ranks no one.</summary>
    public Leaderboard? Leaderboard { get; }

    public IEnumerable<ScoredRun> Runs => Cells.SelectMany(cell => cell.Runs);

    public Cell this[string optimiser] => cells[optimiser];

    public bool WasEnteredBy(string optimiser) => cells.ContainsKey(optimiser);

    public Standing? StandingOf(Cell cell) => Leaderboard?.Standings.First(standing => standing.Optimiser == cell.Optimiser);
}
