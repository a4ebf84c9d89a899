using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>The finished runs on one problem.</summary>
internal sealed class ScoredProblem
{
    private readonly Dictionary<string, Cell> cells;
    private readonly double tolerance;

    /// <param name="entry">The problem.</param>
    /// <param name="runs">All its runs. Anchors and the best plan come from all, so that a subset moves no one's score.</param>
    /// <param name="scale">The scale of its scores.</param>
    /// <param name="study">The whole study.</param>
    /// <param name="view">Whom to show.</param>
    public ScoredProblem(ProblemEntry entry, IReadOnlyList<AssessedRun> runs, ScoreScale scale, Manifest study, ReportView view)
    {
        (Entry, BestPlan, Scale) = (entry, BestPlan.Of(entry, runs), scale);
        var variants = study.Variants.Where(pair => pair.Problem == entry.Label).ToLookup(pair => pair.Optimiser);
        var clock = new RunClock(study, runs);
        cells = runs
            .Where(run => view.ShowsOptimiser(run.Row.Optimiser))
            .OrderBy(run => run.Row.Repeat)
            .GroupBy(run => run.Row.Optimiser, run => new ScoredRun(run, Scale, study.Scoring))
            .Select(own => new Cell(own.Key, [.. own])
            {
                Method = study.Optimisers.FirstOrDefault(one => one.Label == own.Key)?.Method ?? own.Key,
                Clock = clock,
                Departure = variants[own.Key].FirstOrDefault()?.Departure,
            })
            .ToDictionary(cell => cell.Optimiser);
        Ranks = cells.Count > 0 && cells.Values.All(cell => cell.Score is not null);
        Cells = [.. Leaderboard.InOrder(cells.Values, cell => cell.Score ?? 100, cell => cell.Optimiser, Scale.Rounding)];
        tolerance = study.Scoring.Tolerance;
    }

    public ProblemEntry Entry { get; }

    public string Label => Entry.Label;

    public ScoreScale Scale { get; }

    /// <summary>Null if there is none, as on a threshold problem.</summary>
    public BestPlan? BestPlan { get; }

    /// <summary>From the highest score down.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>Whether it has runs and can score them all.</summary>
    public bool Ranks { get; }

    /// <summary>The standings on this problem alone; null if it ranks no one.</summary>
    public Leaderboard? Leaderboard => field ??= Ranks ? new([this], tolerance) : null;

    public IEnumerable<ScoredRun> Runs => Cells.SelectMany(cell => cell.Runs);

    public Cell this[string optimiser] => cells[optimiser];

    /// <summary>That of a mean over these problems.</summary>
    public static Rounding RoundingOf(IEnumerable<ScoredProblem> problems) => new(problems.Max(one => one.Scale.Rounding.Noise));

    public bool WasEnteredBy(string optimiser) => cells.ContainsKey(optimiser);

    public Standing? StandingOf(Cell cell) => Leaderboard?.StandingOf(cell.Optimiser);
}
