using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Scoring;

/// <summary>A study's runs with their scores and standings: what every format shows.</summary>
internal sealed class ScoredStudy
{
    public ScoredStudy(
        Manifest manifest, IEnumerable<RunRow> runs, IEnumerable<RecommendationRow> recommendations, ReportView? view = null)
    {
        (Whole, View) = (manifest, view ?? new());
        Manifest = View.Narrow(manifest);
        var byProblem = runs.DistinctBy(run => (run.Problem, run.Optimiser, run.Repeat)).ToLookup(run => run.Problem);
        var byRun = recommendations.ToLookup(recommendation => recommendation.RunId);
        var assessed = manifest.Problems.ToDictionary(
            problem => problem.Label,
            problem => byProblem[problem.Label].Select(run => new AssessedRun(run, byRun[run.RunId], problem)).ToList());
        var sharing = manifest.Problems.ToLookup(problem => problem.AnchorsLabel);
        Problems =
        [
            .. from problem in Manifest.Problems
               let twins = sharing[problem.AnchorsLabel]
               let best = problem.Sign * twins.Min(twin => twin.Sign * BestValue(twin, assessed[twin.Label]))
               let scale = ScoreScale.Of(problem, [.. twins.SelectMany(twin => byProblem[twin.Label])], best, View.Scale)
               select new ScoredProblem(problem, assessed[problem.Label], scale, manifest, View),
        ];
        Leaderboards =
            [.. ProblemSets().Select(set => set is [{ Leaderboard: { } own }] ? own : new(set, manifest.Scoring.Tolerance))];
    }

    /// <summary>The study as it was run.</summary>
    public Manifest Whole { get; }

    public ReportView View { get; }

    /// <summary>The study without the entries that the view leaves out.</summary>
    public Manifest Manifest { get; }

    /// <summary>Why evaluations failed; empty if none did, or their table is not at hand.</summary>
    public IReadOnlyList<FailureCause> FailureCauses { get; set; } = [];

    /// <summary>In the study's order.</summary>
    public IReadOnlyList<ScoredProblem> Problems { get; }

    /// <summary>One for each set of problems that some optimiser entered, the largest set first.</summary>
    public IReadOnlyList<Leaderboard> Leaderboards { get; }

    public IReadOnlyList<Standing> Overall => Leaderboards.Count > 0 ? Leaderboards[0].Standings : [];

    /// <summary>The entrants of any leaderboard, in the order in which they first appear on one.</summary>
    public IReadOnlyList<string> Ranked =>
        field ??= [.. Leaderboards.SelectMany(board => board.Standings, (_, standing) => standing.Optimiser).Distinct()];

    public Overview Overview => field ??= new(this);

    public int RunCount => Problems.Sum(problem => problem.Runs.Count());

    public bool Assessed => Manifest.ImportedFrom is null;

    private static double? BestValue(ProblemEntry problem, IEnumerable<AssessedRun> runs) => problem.Playoff?.Estimate?.Value
        ?? problem.Sign * runs.Where(run => run.Plan is { IsOverALimit: false, IsBarred: false })
            .Min(run => problem.Sign * run.Row.Value);

    private IEnumerable<ScoredProblem[]> ProblemSets()
    {
        ScoredProblem[] ranking = [.. Problems.Where(problem => problem.Ranks)];
        var places = ranking.Index().ToDictionary(one => one.Item, one => one.Index);
        return ranking
            .SelectMany(problem => problem.Cells, (_, cell) => cell.Optimiser)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Select(optimiser => ranking.Where(problem => problem.WasEnteredBy(optimiser)).ToArray())
            .DistinctBy(set => string.Join(',', set.Select(problem => places[problem])))
            .OrderByDescending(set => set.Length)
            .ThenByDescending(set => Leaderboard.EntrantsOf(set).Count());
    }
}
