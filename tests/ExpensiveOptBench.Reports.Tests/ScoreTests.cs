using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class ScoreTests
{
    [Theory]
    [InlineData(ProblemEntry.Minimise, 20, 10, 12.5, 75)]
    [InlineData(ProblemEntry.Minimise, 20, 10, 25, 0)]
    [InlineData(ProblemEntry.Minimise, 20, 10, 9, 110)]
    [InlineData(ProblemEntry.Maximise, 10, 20, 12.5, 25)]
    [InlineData(ProblemEntry.Maximise, 10, 20, 5, 0)]
    [InlineData(ProblemEntry.Minimise, 4e-18, 0, 1e-18, 75)]
    [InlineData(ProblemEntry.Minimise, 1.6e308, -1.6e308, 0, 50)]
    public void A_score_is_the_share_of_the_way_from_baseline_to_best(
        string goal, double baseline, double best, double value, double score)
    {
        using var study = new StoredStudy(Problem("p") with { Goal = goal, Anchors = new(baseline, best, false) })
            .Add("p", "a", value);

        Assert.Equal(score, study.Report().Leaderboards[0].Standings[0].Score, 1e-9);
    }

    [Fact]
    public void Missing_anchors_come_from_the_openings_and_the_best_feasible_value()
    {
        using var study = new StoredStudy(Problem("p") with { Goal = ProblemEntry.Maximise, Anchors = new(null, null, true) });
        study.AddRun("p", "a", Checkpoint(1, 30)).Opening = 0;
        study.AddRun("p", "b", Checkpoint(1, 15)).Opening = 10;
        study.AddRun("p", "c", Checkpoint(1, 99) with { Feasible = false }).Opening = 12;

        Assert.Equal([100, 25, 0], study.Report().Leaderboards[0].Standings.Select(standing => standing.Score));
        Assert.Contains("Scores on p are provisional", study.Table());
    }

    [Fact]
    public void A_problem_whose_anchors_are_equal_ranks_no_one()
    {
        using var study = new StoredStudy(Problem("flat") with { Anchors = new(5, 5, false) }, Problem("p"))
            .Add("flat", "a", 5).Add("flat", "b", 5).Add("p", "a", 40).Add("p", "b", 10);

        var board = Assert.Single(study.Report().Leaderboards);
        Assert.Equal([("b", 90), ("a", 60)], board.Standings.Select(standing => (standing.Optimiser, standing.Score)));
        Assert.Contains("flat ranks no one", study.Table());
    }

    [Fact]
    public void A_cheap_plan_that_breaks_a_limit_scores_nothing_and_the_report_says_why()
    {
        var clinic = Problem("clinic") with { Outputs = ["overtime", "wait"], Constraints = [new("wait", 20)] };
        using var study = new StoredStudy(clinic);
        study.AddRun("clinic", "cheap", Checkpoint(1, 1) with { Feasible = false, Outputs = [99, 31.5], OutputsSe = [0, 0] });
        study.AddRun("clinic", "sound", Checkpoint(1, 40) with { Outputs = [99, 19] });

        Assert.Equal([60, 0], study.Report().Leaderboards[0].Standings.Select(standing => standing.Score));
        Assert.Contains(
            "cheap on clinic scores 0 in 1 of 1 run, as its plan is infeasible: the mean of wait is 31.5, over the limit of 20.",
            study.Table());
    }

    [Fact]
    public void A_failed_run_keeps_its_last_checkpoint_or_nothing_and_stays_in_the_sample()
    {
        using var study = new StoredStudy(Problem("p", checkpoints: 4))
            .Add("p", "a", 10)
            .AddFailure("p", "a", "Out of memory", Checkpoint(0.5, 40))
            .AddFailure("p", "a", "No successful evaluation");

        var cell = study.Json().GetProperty("cells")[0];
        Assert.Equal((90 + 60 + 0) / 3.0, cell.GetProperty("score").GetDouble(), 1e-9);
        Assert.Equal(
            (3, 2, 25),
            (cell.GetProperty("runs").GetInt32(), cell.GetProperty("failed").GetInt32(), cell.GetProperty("mean").GetDouble()));
        Assert.Contains("a on p failed in 2 of 3 runs: Out of memory. Also: No successful evaluation.", study.Table());
    }

    [Fact]
    public void The_area_counts_nothing_before_the_first_recommendation_and_holds_the_last()
    {
        using var study = new StoredStudy(Problem("p", checkpoints: 5))
            .AddFailure("p", "a", "Crash", Checkpoint(0.4, 80), Checkpoint(0.6, 30));

        Assert.Equal((0 + 20 + 70 + 70 + 70) / 5.0, study.Report().Leaderboards[0].Standings[0].Area, 1e-9);
    }

    [Fact]
    public void Imported_runs_are_marked_as_not_assessed()
    {
        using var study = new StoredStudy(Problem("p")).Add("p", "a", 10);
        study.Amend = manifest => manifest with { ImportedFrom = "EXPObench" };

        Assert.Contains("Not assessed: these runs were imported from EXPObench", study.Table());
        Assert.False(study.Json().GetProperty("cells")[0].GetProperty("assessed").GetBoolean());
    }
}
