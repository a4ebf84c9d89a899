using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures;

/// <summary>The figures that follow the scores of one leaderboard.</summary>
internal sealed class LeaderboardFigures(ScoredStudy study, Leaderboard board, Palette palette, string scoreTitle)
{
    private const int SolvedAt = 80;
    private const int MostProblemsInTitle = 3;

    private static readonly Axis ShareAxis = Axis.Percent("Share of the budget");

    private readonly string[] entrants = [.. board.Standings.Select(standing => standing.Optimiser)];

    // Progress over several problems is read at the checkpoints of the one that has most.
    private readonly int steps = board.Scored.Max(problem => problem.Entry.Assessment.Checkpoints);

    public Figure Scores()
    {
        var ends = board.Standings.SelectMany(standing => new[] { standing.Low, standing.Score, standing.High }).OfType<double>();
        var plot = Plot.Rows(Axis.Linear(scoreTitle, [0, 100, .. ends]), entrants);
        foreach (var (row, standing) in board.Standings.Index())
        {
            var colour = palette.ColourOf(standing.Optimiser);
            plot.AddEstimate(standing.Optimiser, colour, row, standing.Score, standing.Low, standing.High);
        }

        var hasIntervals = board.Standings.Any(standing => standing.Low is not null);
        var caption = hasIntervals
            ? $"Means, with 95% intervals over {InstanceBlocks.NameOf(board.Instances)}."
            : "Too few repeats for intervals.";
        return Titled(board.IsWithoutCheapModels ? "Scores without cheap models" : "Scores", caption, plot);
    }

    public Figure Progress()
    {
        BandedCurve[] curves = [.. entrants.Select(PooledCurve)];
        var scores = Axis.Linear(scoreTitle, [0, 100, .. curves.SelectMany(curve => curve.Values)]);
        var plot = Plot.Plane(ShareAxis, scores, entrants.Length);
        BandedCurve.DrawAll(curves, plot, palette);
        return Titled("Progress", "The recommendations' mean score, with one standard error either side.", plot);
    }

    public Figure Solvability()
    {
        var plot = Plot.Plane(ShareAxis, Axis.Percent("Runs solved"), entrants.Length);
        foreach (var entrant in entrants)
        {
            var cells = board.CellsOf(entrant);
            double[] shares = [.. Enumerable.Range(0, steps + 1).Select(step => cells.Average(cell => Solved(cell, step)))];
            var stairs = Enumerable.Range(1, steps)
                .SelectMany(step => new[] { (ShareAt(step), shares[step - 1]), (ShareAt(step), shares[step]) });

            // All lines take their last step in the same place, so each runs on to the frame to show where it ends.
            plot.Add(entrant, plot.Line(palette.PenOf(entrant), [(0, 0), .. stairs, (1 + Axis.Padding, shares[^1])]));
            plot.Legend.Add(palette.PenOf(entrant), entrant);
        }

        return Titled("Solvability", $"The share of runs that have reached a score of {SolvedAt}.", plot);
    }

    public Figure? Wins() => TileCharts.Wins(board) is { } plot
        ? Titled(
            "Pairwise wins",
            "How often the row beats the column in the same problem and repeat, in per cent; a draw counts half. "
                + "Colours give the outcome of paired tests of the mean score with Holm's correction, at 5%.",
            plot)
        : null;

    private Figure Titled(string subject, string caption, Plot plot)
    {
        var problems = study.Overview.IsCrowded
            ? study.Name(board.Problems)
            : Wording.List(board.Problems.Select(Lettering.Short));
        return board.Problems.Count <= MostProblemsInTitle || study.Overview.IsCrowded
            ? new($"{subject} on {problems}", caption, plot)
            : new($"{subject} on {board.Problems.Count} problems", $"{caption} The problems are {problems}.", plot);
    }

    private double ShareAt(int step) => step / (double)steps;

    private int CheckpointsBy(int step, int checkpoints) => (int)((long)step * checkpoints / steps);

    // Rounded as on the page, so that 79.999999 counts in both.
    private double Solved(Cell cell, int step) => cell.Runs.Average(run =>
        run.Progress.Take(CheckpointsBy(step, run.Progress.Count)).Any(score => Math.Round(score, 2) >= SolvedAt) ? 1 : 0);

    // The problems' random numbers are independent, so their variances add.
    private BandedCurve PooledCurve(string entrant)
    {
        IReadOnlyList<ProgressPoint>[] curves =
            [.. board.Scored.Zip(board.CellsOf(entrant), (problem, cell) => ProgressPoint.CurveOf(cell, problem.Entry))];
        return new(
            entrant,
            [
                .. from step in Enumerable.Range(0, steps + 1)
                   let points = Array.ConvertAll(curves, curve => curve[CheckpointsBy(step, curve.Count - 1)])
                   let score = points.Average(point => point.Score)
                   let error = Math.Sqrt(points.Sum(point => point.Error * point.Error)) / points.Length
                   select (ShareAt(step), score - error, score, score + error),
            ]);
    }
}
