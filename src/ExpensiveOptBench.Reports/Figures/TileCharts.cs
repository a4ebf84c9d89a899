using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>Tables of coloured numbers, with a row for each entrant.</summary>
internal static class TileCharts
{
    private const double TileHeight = 24;
    private const string Better = "#1f6cab";
    private const string Worse = "#f3b98c";

    public static Figure? HeatMap(ScoredStudy study, Palette palette, string scoreTitle)
    {
        ScoredProblem[] problems = [.. study.Overview.Singles.Where(problem => problem.Ranks)];
        var entered = problems.SelectMany(problem => problem.Cells, (_, cell) => cell.Optimiser);
        List<string> entrants = [.. palette.Entrants.Intersect(entered)];
        Tile[] tiles =
        [
            .. from problem in problems.Index()
               from cell in problem.Item.Cells
               select ScoreTile(entrants.IndexOf(cell.Optimiser), problem.Index, cell.Score ?? 0),
        ];
        var columns = Axis.Categories("Problem", problems.Select(problem => problem.Label));
        return tiles.Length == 0 ? null : new(
            "Scores by problem",
            "Means over repeats. A gap is a problem that was not entered.",
            DrawScores(entrants, columns, tiles, scoreTitle));
    }

    public static Plot Of(Breakdown breakdown, string scoreTitle)
    {
        List<string> entrants = [.. breakdown.Entrants];
        var tiles = breakdown.Slices.SelectMany((slice, column) =>
            slice.Scores.Select(one => ScoreTile(entrants.IndexOf(one.Optimiser), column, one.Score)));
        var columns = Axis.Categories(breakdown.Key, breakdown.Slices.Select(slice => slice.Value));
        return DrawScores(entrants, columns, [.. tiles], scoreTitle);
    }

    public static Plot? Wins(Leaderboard board)
    {
        List<string> entrants = [.. board.Standings.Select(standing => standing.Optimiser)];
        Tile[] tiles =
        [
            .. board.Comparisons.Where(pair => Contests(pair) > 0).SelectMany(pair =>
                new[] { TileOf(pair, pair.First, pair.Second, pair.Ahead), TileOf(pair, pair.Second, pair.First, pair.Behind) }),
        ];
        if (tiles.Length == 0)
        {
            return null;
        }

        var plot = Draw(entrants, Axis.Categories("Opponent", entrants), tiles);
        plot.Legend.AddSwatch(Better, "row is better");
        plot.Legend.AddSwatch(Palette.Grid, "tied");
        plot.Legend.AddSwatch(Worse, "row is worse");
        return plot;

        static int Contests(Comparison pair) => pair.Ahead + pair.Level + pair.Behind;

        Tile TileOf(Comparison pair, string own, string rival, int won) => new(
            entrants.IndexOf(own),
            entrants.IndexOf(rival),
            Whole(100 * (won + (pair.Level / 2.0)) / Contests(pair)),
            pair.Winner is null ? Palette.Grid : pair.Winner == own ? Better : Worse,
            IsDark: pair.Winner == own);
    }

    private static Tile ScoreTile(int row, int column, double score) =>
        new(row, column, Math.Abs(score) < 1e4 ? Whole(score) : Wording.Number(score, 2)!, Shade(score), Lightness(score) < 0.54);

    private static Plot DrawScores(List<string> entrants, Axis columns, Tile[] tiles, string scoreTitle)
    {
        var plot = Draw(entrants, columns, tiles);
        plot.Legend.AddHeading(scoreTitle);
        foreach (var score in (double[])[100, 75, 50, 25, 0])
        {
            plot.Legend.AddSwatch(Shade(score), Whole(score));
        }

        return plot;
    }

    // Halves round up, as on the page.
    private static string Whole(double value) => Wording.Fixed(Math.Floor(value + 0.5), 0)!;

    private static double Lightness(double score)
    {
        var share = Math.Clamp(score / 100, 0, 1);
        return Math.Round(0.96 - (0.66 * share * Math.Sqrt(share)), 2);
    }

    private static string Shade(double score) => Palette.Blue(0.65, Lightness(score));

    private static Plot Draw(List<string> entrants, Axis columns, Tile[] tiles)
    {
        var count = columns.Ticks.Count;
        var tileWidth = Math.Max(Lettering.Widest(tiles.Select(tile => tile.Text)) + 7, Math.Min(80, 400.0 / count));
        var plot = new Plot(columns, Axis.Entrants(entrants), tileWidth * count, TileHeight * Math.Max(3, entrants.Count));
        foreach (var (row, column, text, colour, isDark) in tiles)
        {
            plot.Add(
                $"{entrants[row]}, {columns.Ticks[column].Label}",
                plot.Box(column - 0.5, column + 0.5, row - 0.5, row + 0.5, colour)?.With(("stroke", Palette.Paper)),
                Svg.Text(plot.X(column), plot.Y(row), text, "middle").With(("fill", isDark ? Palette.Paper : null)));
        }

        return plot;
    }

    private sealed record Tile(int Row, int Column, string Text, string Colour, bool IsDark);
}
