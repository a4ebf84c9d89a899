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

        yield return ("scores-by-problem", TileCharts.HeatMap(study, palette, ScoreTitle(study.Problems)));

        var maps = ThresholdMap.AllOf(study, results);
        List<string> entrants = [.. study.Manifest.Optimisers.Select(optimiser => optimiser.Label).Union(palette.Entrants)];
        foreach (var (place, problem) in study.Problems.Index())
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

        LeaderboardFigures? FiguresOf(Leaderboard? board) => board is null ? null : new(board, palette, ScoreTitle(board.Scored));
    }

    // The place in the study makes a name unique; the label's ASCII letters and digits only make it readable.
    public static string Numbered(string prefix, int place, string label)
    {
        var slug = string.Join('-', Words().Matches(label).Select(word => word.Value.ToLowerInvariant()));
        return $"{prefix}-{place + 1}-{slug[..Math.Min(slug.Length, LongestSlug)]}".TrimEnd('-');
    }

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Words();
}
