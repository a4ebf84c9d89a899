using System.Text.Json;
using System.Xml.Linq;
using ExpensiveOptBench.Reports.Advising;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class ElapsedTests
{
    [Fact]
    public void A_speed_up_compares_the_times_to_the_score_of_one_worker_less_the_tolerance()
    {
        using var study = Examples.Parallel(1, 4);
        var (keen, serial) = (Cell(study, "keen x4"), Cell(study, "serial x4"));

        // One worker passes 80 at 3000 + 3000 x 20 / 20.5 s, and four pass it at 750 + 750 x 40 / 50 s.
        Assert.Equal((3000 + (3000 * 20 / 20.5)) / 1350, keen.GetProperty("speedUp").GetDouble(), 1e-9);
        Assert.Equal(1_500, keen.GetProperty("seconds").GetDouble(), 1e-9);
        Assert.Equal(("keen", 4), (keen.GetProperty("method").GetString(), keen.GetProperty("workers").GetInt32()));
        Assert.Equal(JsonValueKind.Null, serial.GetProperty("speedUp").ValueKind);
        Assert.Matches(@"keen +80\.5 +100 min +90\.0 +25 min +4\.4", study.Table());
        Assert.Matches(@"serial +95\.0 +100 min +94\.0 +100 min +not reached", study.Table());
    }

    [Fact]
    public void One_number_of_workers_has_times_and_a_figure_but_no_speed_up()
    {
        using var study = Examples.Parallel(4);
        study.Report().SaveFigures(study.Folder);
        var texts = XDocument.Load(Path.Combine(study.Folder, "problem-1-ward-elapsed.svg")).Descendants().Select(e => e.Value);

        Assert.Matches(@"keen +90\.0 +25 min", study.Table());
        Assert.DoesNotContain("Speed-up", study.Table());
        Assert.Contains("Elapsed time (min)", texts);
        Assert.Contains("keen x4", texts);
    }

    [Fact]
    public void On_the_real_clock_one_worker_takes_the_time_of_its_optimiser_and_its_simulator()
    {
        using var study = new StoredStudy(Problem("ward"));
        study.AddRun("ward", "a", Checkpoint(1, 20, seconds: 10)).ProblemSeconds = 200;
        study.AddRun("ward", "a x4", Checkpoint(1, 20, seconds: 10) with { ElapsedSeconds = 70 }).ProblemSeconds = 200;
        study.Amend = manifest => manifest with
        {
            Optimisers =
                [.. manifest.Optimisers.Select(one => one with { Method = "a", Parallel = one.Label == "a" ? null : 4 })],
        };

        Assert.Equal("real", study.Json().GetProperty("elapsed").GetProperty("clock").GetString());
        Assert.Equal(210 / 70.0, Cell(study, "a x4").GetProperty("speedUp").GetDouble(), 1e-9);

        // Four workers waited 60 s for evaluations of 2 s, so the budget takes 30 of the user's 100 s each, and the overhead.
        Assert.Equal(40, new Advice(study.Report().Leaderboards[0], new(100, 3_010 / 2.0, 4)).Prospects[0].Score, 1e-9);
    }

    [Fact]
    public void A_study_without_elapsed_times_shows_none_and_its_advice_says_so()
    {
        using var study = Examples.Race(2);
        var (alone, many) = (AdviceFor(study, 4_000, cores: 1), AdviceFor(study, 4_000, cores: 8));

        Assert.DoesNotContain("Elapsed", study.Table());
        Assert.Equal(JsonValueKind.Null, study.Json().GetProperty("elapsed").ValueKind);
        Assert.Equal(alone.Prospects, many.Prospects);
        Assert.Equal(
            $"{alone.Verdict} The study has no runs with 8 workers, so this rests on runs with 1, and your other cores are not "
                + "counted.",
            many.Verdict);
    }

    // In 1200 s, one worker makes 20 evaluations, and four that are never idle make 80.
    [Theory]
    [InlineData(new[] { 1, 4 }, 4, "keen x4", 40 + (50 * 30 / 50.0), null)]
    [InlineData(new[] { 1, 4 }, 1, "serial", 70 * 20 / 50.0, null)]
    [InlineData(new[] { 1, 4 }, 3, "serial", 70 * 20 / 50.0, "runs with 1, and your other cores are not counted.")]
    [InlineData(new[] { 1, 4 }, 16, "keen x4", 70, "runs with at most 4, and your other cores are not counted.")]
    [InlineData(new[] { 4 }, 4, "keen x4", 70, null)]
    [InlineData(new[] { 4 }, 2, "keen x4", 40 * 40 / 50.0, "runs with 4, slowed to share 2 cores.")]
    public void The_advice_takes_the_cores_and_says_what_it_rests_on(
        int[] workers, int cores, string pick, double score, string? basis)
    {
        using var study = Examples.Parallel(workers);
        var advice = AdviceFor(study, 1_200, cores);

        Assert.Equal((pick, 2), (advice.Pick, advice.Prospects.Count));
        Assert.Equal(score, advice.Prospects[0].Score, 1e-9);
        Assert.Equal(basis, advice.Verdict.Split("so this rests on ").ElementAtOrDefault(1));
    }

    [Fact]
    public void A_method_is_advised_on_more_workers_only_where_they_gain_something()
    {
        using var study = Examples.Parallel(1, 4);

        Assert.Equal(["keen x4", "serial"], AdviceFor(study, 1_200, cores: 4).Prospects.Select(prospect => prospect.Optimiser));
    }

    private static Advice AdviceFor(StoredStudy study, double total, int cores) =>
        new(study.Report().Leaderboards[0], new(60, total, cores));

    private static JsonElement Cell(StoredStudy study, string optimiser) =>
        study.Json().GetProperty("elapsed").GetProperty("cells").EnumerateArray()
            .Single(cell => cell.GetProperty("optimiser").GetString() == optimiser);
}
