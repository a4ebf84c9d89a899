using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;
using static ExpensiveOptBench.Reports.Tests.Sweeps;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class AttainmentTests
{
    [Fact]
    public void On_the_log_scale_the_targets_are_cocos_gaps_and_stay_reached()
    {
        // From a gap of 100 down to 1e-8, each factor of 10 holds five targets.
        using var study = new StoredStudy(Problem("p", checkpoints: 4) with { Scale = "log", Resolution = 1e-8 });
        study.AddRun("p", "a", Checkpoint(0.25, 10), Checkpoint(0.5, 0.011), Checkpoint(0.75, 1), Checkpoint(1, 1e-9));

        var attainment = Assert.Single(Attainments(study));

        Assert.False(attainment.PerDimension);
        Assert.Equal([25, 50, 75, 100], attainment.Evaluations);
        Assert.Equal([5 / 50.0, 19 / 50.0, 19 / 50.0, 1], attainment.Curves[0].Shares);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 40)]
    public void Shares_match_a_count_of_all_pairs_of_run_and_target(int seed, int budgets)
    {
        const int Checkpoints = 7;
        var random = new Random(seed);
        var problems = Enumerable.Range(0, budgets)
            .Select(n => Varied("f", ("dimension", 2 + (n % 3)), ("budget", 101 + (13 * n))))
            .Select(problem => problem with { Assessment = Problem("", Checkpoints).Assessment })
            .ToArray();
        var runs = problems.Concat(problems)
            .Select(problem => (Problem: problem, Values: random.GetItems([.. Enumerable.Range(-5, 115)], Checkpoints)))
            .ToList();
        using var study = new StoredStudy(problems);
        runs.ForEach(run => study.AddRun(
            run.Problem.Label, "a", [.. run.Values.Select((value, k) => Checkpoint((k + 1.0) / Checkpoints, value))]));

        var attainment = Attainments(study)[0];

        Assert.True(attainment.PerDimension);
        Assert.InRange(attainment.Evaluations.Count, Checkpoints, 200);
        Assert.Equal(problems.Max(one => (double)one.Budget / one.Variables.Count), attainment.Evaluations[^1], 1e-9);
        Assert.Equal(attainment.Evaluations.Select(Counted), attainment.Curves[0].Shares, (a, b) => Math.Abs(a - b) < 1e-6);

        double Counted(double evaluations) => (
            from run in runs
            let passed = (int)((evaluations * run.Problem.Variables.Count * Checkpoints / (double)run.Problem.Budget) + 1e-9)
            from target in Enumerable.Range(1, 50)
            select run.Values.Take(passed).Any(value => 100 - value >= 2 * target) ? 1 : 0).Average();
    }

    [Fact]
    public void Each_dimension_and_group_has_its_own_curves_and_so_has_each_pair_of_them()
    {
        using var study = TestBed(functions: 6, [2, 5], instances: 2, entrants: 2);

        Assert.Equal(
            [
                (null, null, 24), (null, "2", 12), (null, "5", 12), ("separable", null, 20), ("moderate conditioning", null, 4),
                ("separable", "2", 10), ("separable", "5", 10),
                ("moderate conditioning", "2", 2), ("moderate conditioning", "5", 2),
            ],
            Attainments(study).Select(one => (one.Group, one.Dimension, one.ProblemCount)));
        Assert.All(Attainments(study), one => Assert.Equal([20, 40], one.Evaluations));
    }

    private static IReadOnlyList<Attainment> Attainments(StoredStudy study)
    {
        study.Report();
        using var results = ResultsFolder.Open(study.Folder);
        return new ScoredStudy(results.Manifest, results.Runs(), results.Recommendations()).Overview.Attainments;
    }
}
