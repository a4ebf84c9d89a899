using ExpensiveOptBench.Reports.Advising;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class AdviceTests : IDisposable
{
    // Each evaluation earns "quick" half a point at no overhead, and "clever" a whole point for 9 s of thought.
    private readonly StoredStudy study = new(Problem("p", checkpoints: 2));

    public AdviceTests()
    {
        for (var repeat = 0; repeat < 2; repeat++)
        {
            study.AddRun("p", "quick", Checkpoint(0.5, 75), Checkpoint(1, 50));
            study.AddRun("p", "clever", Checkpoint(0.5, 50, seconds: 450), Checkpoint(1, 0, seconds: 900));
        }
    }

    [Theory]
    [InlineData(1, 80, "quick", 40, 8)]
    [InlineData(1, 600, "clever", 60, 50)]
    [InlineData(3_591, 216_000, "clever", 60, 216_000 / 3_591.0 / 2)]
    [InlineData(1, 1e6, "clever", 100, 50)]
    public void Overhead_decides_the_pick_only_where_evaluations_are_quick(
        double each, double total, string pick, double score, double other)
    {
        var advice = AdviceFor(each, total);

        Assert.Equal(pick, advice.Pick);
        Assert.Equal(score, advice.Prospects[0].Score, 1e-9);
        Assert.Equal(other, advice.Prospects[1].Score, 1e-9);
    }

    [Theory]
    [InlineData(60, 30, "That is too short for one evaluation.")]
    [InlineData(60, 600, "Pick clever. Your time ends before the study's first checkpoint, so this is a rough guess.")]
    [InlineData(60, 4_800, "Pick clever.")]
    [InlineData(60, 60_000, "Pick clever. You have time for 1000 evaluations, but the study stops at 100.")]
    public void The_verdict_says_where_the_study_is_silent(double each, double total, string verdict) =>
        Assert.Equal(verdict, AdviceFor(each, total).Verdict);

    [Fact]
    public void An_entrant_within_the_noise_of_the_pick_is_named()
    {
        study.AddRun("p", "erratic", Checkpoint(1, 0));
        study.AddRun("p", "erratic", Checkpoint(1, 30));

        Assert.StartsWith("Pick clever. Within two standard errors of it: erratic.", AdviceFor(1, 1e6).Verdict);
    }

    [Theory]
    [InlineData("90", 90.0)]
    [InlineData("250ms", 0.25)]
    [InlineData("1.5 min", 90.0)]
    [InlineData(" 8 Hours ", 28_800.0)]
    [InlineData("2d", 172_800.0)]
    [InlineData("1e3s", 1_000.0)]
    [InlineData("", null)]
    [InlineData("0", null)]
    [InlineData("-1s", null)]
    [InlineData("1,5h", null)]
    [InlineData("1e999", null)]
    [InlineData("3 months", null)]
    public void A_time_is_a_positive_number_with_a_unit(string text, double? seconds) =>
        Assert.Equal(seconds, TimeBudget.ParseSeconds(text));

    public void Dispose() => study.Dispose();

    private Advice AdviceFor(double each, double total) => new(study.Report().Leaderboards[0], new(each, total));
}
