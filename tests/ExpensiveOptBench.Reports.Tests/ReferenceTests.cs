using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Reports.Statistics;
using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Tests.VerdictTests;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>
/// The statistics, tried on the real scores of the reference leaderboard. docs/scoring.md quotes what these print.
/// </summary>
public sealed class ReferenceTests(ITestOutputHelper output)
{
    private static readonly Lazy<ScoredStudy> Reference = new(() =>
    {
        using var results = ResultsFolder.Open(Repository.PathTo("results/reference"));
        return new(results.Manifest, results.Runs(), results.Recommendations());
    });

    private static IEnumerable<(string Problem, string Optimiser, double[] Scores)> Cells =>
        from problem in Reference.Value.Problems
        from cell in problem.Cells
        select (problem.Label, cell.Optimiser, cell.Runs.Select(run => run.Score!.Value).ToArray());

    [Fact]
    public void The_reference_keeps_the_scores_that_it_was_published_with()
    {
        var clinic = Reference.Value.Problems.Single(problem => problem.Label == "clinic");

        Assert.Equal([94.2, 93.0, 89.7], Reference.Value.Overall.Take(3).Select(standing => Math.Round(standing.Score, 1)));
        Assert.Equal((92.6, 58.2), (Math.Round(clinic["tpe"].Score!.Value, 1), Math.Round(clinic["random"].Score!.Value, 1)));
    }

    [Theory]
    [InlineData("results/reference")]
    [InlineData("results/workers")]
    public void A_committed_leaderboard_is_what_its_tables_give(string folder)
    {
        using var results = ResultsFolder.Open(Repository.PathTo(folder));

        Assert.Equal(
            File.ReadAllText(Repository.PathTo($"{folder}/leaderboard.md")),
            Report.Of(results).Render(ReportFormat.Markdown));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(25)]
    public void Ten_repeats_on_hospital_tell_gp_bo_from_random_and_the_top_from_the_bottom(int entrants)
    {
        string[] first = ["random", "tpe", "gp-bo", "rre", "r-spline", "gmia", "mo2tos", "dsa"];
        var cells = Cells.Where(cell => cell.Problem == "hospital").OrderBy(cell => !first.Contains(cell.Optimiser)).ToList();

        // There are 22 entrants, so the field is filled up from the other ten repeats of some.
        var field = cells.Select(cell => (cell.Optimiser, Scores: cell.Scores[..10]))
            .Concat(cells.Select(cell => (Optimiser: $"{cell.Optimiser} again", Scores: cell.Scores[10..])))
            .Take(entrants);
        var board = Study([.. field]).Leaderboards[0];

        Assert.Contains("random", board.StandingOf("gp-bo")!.Beats);
        Assert.All(board.Standings.TakeLast(3), last => Assert.Contains(last.Optimiser, board.Standings[0].Beats));
    }

    [Theory, Long]
    [InlineData(10, 0.90)]
    [InlineData(20, 0.93)]
    public void The_interval_covers_the_mean_of_the_scores_that_it_is_resampled_from(int repeats, double least)
    {
        var random = new Random(1);
        var coverage = Rates(Cells.Select(cell => ($"{cell.Optimiser} on {cell.Problem}", Share(2000, () =>
        {
            var (low, high) = SampleMean.Of(random.GetItems(cell.Scores, repeats))!.Interval();
            return cell.Scores.Average() < low - 1e-9 || cell.Scores.Average() > high + 1e-9;
        }))));

        Assert.InRange(1 - coverage, least, 0.97);
    }

    [Theory, Long]
    [InlineData(10, true)]
    [InlineData(20, true)]
    [InlineData(10, false)]
    [InlineData(20, false)]
    public void Entrants_with_equal_means_are_seldom_called_different(int repeats, bool isRivalSteady)
    {
        var (random, cells) = (new Random(1), Cells.ToLookup(cell => cell.Problem));
        var falseWins = Rates(Cells.Select(cell => ($"{cell.Optimiser} on {cell.Problem}", Share(400, () =>
        {
            var others = cells[cell.Problem].Where(other => other.Optimiser != cell.Optimiser).ToList();
            var rival = isRivalSteady ? new double[cell.Scores.Length] : others[random.Next(others.Count)].Scores;
            var drawn = random.GetItems<int>([.. Enumerable.Range(0, rival.Length)], repeats);
            return Study([("a", Centred(cell.Scores)), ("b", Centred(rival))]).Leaderboards[0].Comparisons[0].Winner is not null;

            // Both get a mean of 200, from which no score can fall to the floor of 0.
            double[] Centred(double[] scores) => [.. drawn.Select(repeat => scores[repeat] - scores.Average() + 200)];
        }))));

        Assert.InRange(falseWins, 0.01, 0.07);
    }

    private static ScoredStudy Study((string Optimiser, double[] Scores)[] field) => Scored(
        [StoredStudy.Problem("p")],
        field.SelectMany(entrant => Runs("p", entrant.Optimiser, entrant.Scores.Select(score => 100 - score))));

    private static double Share(int trials, Func<bool> happens) =>
        Enumerable.Range(0, trials).Count(_ => happens()) / (double)trials;

    private double Rates(IEnumerable<(string Cell, double Wrong)> cells)
    {
        var all = cells.ToList();
        var (mean, worst) = (all.Average(cell => cell.Wrong), all.MaxBy(cell => cell.Wrong));
        var clinic = all.Where(cell => cell.Cell.EndsWith("clinic", StringComparison.Ordinal)).Average(cell => cell.Wrong);
        output.WriteLine($"Wrong in {mean:P1} over {all.Count} cells, {clinic:P1} on clinic, {worst.Wrong:P0} for {worst.Cell}.");
        return mean;
    }
}
