using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.Sweeps;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class InstanceTests(ITestOutputHelper output)
{
    [Fact]
    public void One_repeat_of_several_instances_is_tested_instance_by_instance()
    {
        using var study = Instances(("f", 3), ("g", 3));
        foreach (var (instance, value) in new[] { (1, 19), (2, 20), (3, 21) })
        {
            study.Add($"f instance={instance}", "a", value - 10).Add($"g instance={instance}", "a", value + 10);
            study.Add($"f instance={instance}", "b", 30).Add($"g instance={instance}", "b", 30);
        }

        var board = study.Report().Leaderboards[0];

        // The instances' means are 81, 80 and 79. With two degrees of freedom, Student's t is 4.303,
        // and p = 1 - t / √(t² + 2).
        Assert.Equal(80 - (4.303 / Math.Sqrt(3)), board.Standings[0].Low!.Value, 0.001);
        Assert.Equal(1 - Math.Sqrt(300.0 / 302), board.Comparisons[0].P, 1e-8);
        Assert.Equal(["b"], board.Standings[0].Beats);
        Assert.Equal("instances", study.Json().GetProperty("leaderboards")[0].GetProperty("intervalsOver").GetString());
        Assert.Contains("take each instance as one observation", study.Table());
        Assert.Contains("With 3 instances, a rare bad run", study.Table());
        Assert.Contains("One repeat cannot say how sure", study.Report().Render(ReportFormat.Table, new(1, 100)));
    }

    [Fact]
    public void With_as_many_repeats_as_instances_the_repeats_are_the_blocks()
    {
        using var study = Instances(("f", 2)).Add("f instance=1", "a", 9, 11).Add("f instance=2", "a", 49, 51);

        Assert.Equal(70 - 12.706, study.Report().Leaderboards[0].Standings[0].Low!.Value, 0.001);
        Assert.Contains("speak of these very instances", study.Table());
    }

    [Fact]
    public void Problems_with_different_numbers_of_instances_get_no_interval_and_are_told_why()
    {
        using var study = Instances(("f", 2), ("g", 1));
        study.Add("f instance=1", "a", 9).Add("f instance=2", "a", 8).Add("g instance=1", "a", 5);

        Assert.Null(study.Report().Leaderboards[0].Standings[0].Low);
        Assert.Contains("only where all of a leaderboard's problems have the same number", study.Table());
    }

    // Each instance suits each entrant more or less on all functions at once, which a test over single runs would take for skill.
    [Fact]
    public void Equal_entrants_are_seldom_told_apart_on_fifteen_instances_and_intervals_cover_their_mean()
    {
        const int Studies = 400;
        var random = new Random(1);
        ProblemEntry[] problems =
        [
            .. from instance in Enumerable.Range(1, 15)
               from function in Enumerable.Range(1, 3)
               select Varied("f", ("function", function), ("instance", instance)),
        ];
        PluginEntry[] entrants = [new() { Label = "a", Id = "test" }, new() { Label = "b", Id = "test" }];
        var manifest = new Manifest { Name = "", Seed = 1, Repeats = 1, Problems = problems, Optimisers = entrants };
        var boards = Enumerable.Range(0, Studies).Select(_ => new ScoredStudy(manifest, Draw(), []).Leaderboards[0]).ToList();

        // The mean value is 20 for the functions, 5 for the instance and 10 for the run.
        var covered = boards.Count(board => board.StandingOf("a") is { Low: <= 65, High: >= 65 }) / (double)Studies;
        var toldApart = boards.Count(board => board.Comparisons[0].P <= 0.05) / (double)Studies;
        output.WriteLine($"Covered {covered:P1}, told apart {toldApart:P1}.");

        // Three standard errors of a share of 5% among 400.
        Assert.Equal(0.95, covered, 0.033);
        Assert.Equal(0.05, toldApart, 0.033);

        IEnumerable<RunRow> Draw() =>
            from instance in problems.Chunk(3)
            from entrant in entrants
            let fit = 10 * random.NextDouble()
            from problem in instance.Index()
            let luck = random.NextDouble()
            select new RunRow
            {
                RunId = problem.Item.Label + entrant.Label,
                Problem = problem.Item.Label,
                Optimiser = entrant.Label,
                Repeat = 0,
                Status = Status.Ok,
                Value = (10 * (problem.Index + 1)) + fit + (30 * luck * luck),
            };
    }

    private static StoredStudy Instances(params (string Family, int Count)[] families) => new(
        [.. families.SelectMany(one => Enumerable.Range(1, one.Count), (one, n) => Varied(one.Family, ("instance", n)))]);
}
