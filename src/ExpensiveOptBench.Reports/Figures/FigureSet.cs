using System.Text.RegularExpressions;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Html;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The page's charts as SVG files, made without a browser.</summary>
internal static partial class FigureSet
{
    private const int LongestSlug = 40;

    /// <summary>Leaves out charts with nothing to draw. Keep <paramref name="results"/> open while enumerating.</summary>
    public static IEnumerable<(string FileName, string Svg)> Of(ScoredStudy study, ResultsFolder results) =>
        from named in Figures(study, results)
        where named.Figure is not null
        select ($"{named.Name}.svg", named.Figure!.Render());

    private static string ScoreTitle(IReadOnlyList<ScoredProblem> problems) =>
        !problems.Any(problem => problem.Scale.IsLog) ? "Score"
        : problems.All(problem => problem.Scale.IsLog) ? "Score (log scale)"
        : "Score (partly on the log scale)";

    private static IEnumerable<(string Name, Figure? Figure)> Figures(ScoredStudy study, ResultsFolder results)
    {
        var palette = new Palette(study);
        foreach (var (place, board) in study.Leaderboards.Index())
        {
            var (name, figures) = ($"leaderboard-{place + 1}", FiguresOf(board)!);
            yield return ($"{name}-scores", figures.Scores());
            yield return ($"{name}-progress", figures.Progress());
            yield return ($"{name}-wins", figures.Wins());
            yield return ($"{name}-solvability", figures.Solvability());
            yield return ($"{name}-scores-without-cheap-models", FiguresOf(board.WithoutCheapModels)?.Scores());
        }

        yield return ("scores-by-problem", TileCharts.HeatMap(study, palette, ScoreTitle(study.Overview.Singles)));

        HashSet<string> taken = ["scores-by-problem"];
        foreach (var breakdown in study.Overview.Breakdowns.Where(breakdown => breakdown.IsShown))
        {
            var whose = breakdown.Optimiser is null ? null : $"of {breakdown.Optimiser}";
            var name = Unique(taken, "scores", whose, "by", breakdown.Key);
            yield return (name, BreakdownFigures.Of(breakdown, palette, ScoreTitle(breakdown.Problems)));
        }

        foreach (var one in study.Overview.Attainments)
        {
            var name = one.Leaderboard is { } place
                ? $"leaderboard-{place}-attainment"
                : Unique(taken, "attainment", one.Group, one.Dimension is null ? null : $"dimension {one.Dimension}");
            yield return (name, AttainmentFigure.Of(study, one, palette));
        }

        var maps = ThresholdMap.AllOf(study, results);
        List<string> entrants = [.. study.Manifest.Optimisers.Select(optimiser => optimiser.Label).Union(palette.Entrants)];
        foreach (var (place, problem) in study.Problems.Index().IntersectBy(study.Overview.Singles, one => one.Item))
        {
            var name = Numbered("problem", place, problem.Label);
            var figures = new ProblemFigures(problem, palette, study.Assessed);
            yield return ($"{name}-scores", FiguresOf(problem.Leaderboard)?.Scores());
            yield return ($"{name}-progress", figures.Progress());
            yield return ($"{name}-elapsed", ElapsedFigure.Of(study, problem, palette, ScoreTitle([problem])));
            yield return ($"{name}-final-values", figures.FinalValues());
            yield return ($"{name}-observed", figures.Observed());
            yield return ($"{name}-fidelities", figures.Fidelities());
            if (maps.TryGetValue(problem.Label, out var map))
            {
                foreach (var run in map.Runs)
                {
                    var contour = Numbered($"{name}-contour", entrants.IndexOf(run.Optimiser), run.Optimiser);
                    yield return (contour, ThresholdFigure.Of(problem.Label, map, run));
                }
            }
        }

        LeaderboardFigures? FiguresOf(Leaderboard? board) =>
            board is null ? null : new(study, board, palette, ScoreTitle(board.Scored));
    }

    // The place in the study makes a name unique; the label's ASCII letters and digits only make it readable.
    public static string Numbered(string prefix, int place, string label) => $"{prefix}-{place + 1}-{Slug(label)}".TrimEnd('-');

    // A paper can refer to these by name whatever else is varied. A number is added only where two would be the same.
    private static string Unique(HashSet<string> taken, params string?[] parts)
    {
        var name = string.Join('-', parts.OfType<string>().Select(Slug).Where(slug => slug.Length > 0));
        return Enumerable.Range(1, taken.Count + 1).Select(copy => copy == 1 ? name : $"{name}-{copy}").First(taken.Add);
    }

    private static string Slug(string label)
    {
        var slug = string.Join('-', Words().Matches(label).Select(word => word.Value.ToLowerInvariant()));
        return slug[..Math.Min(slug.Length, LongestSlug)].TrimEnd('-');
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Words();
}
