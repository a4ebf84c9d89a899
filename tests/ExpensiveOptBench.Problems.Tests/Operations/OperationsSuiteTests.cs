using System.Globalization;
using System.Reflection;
using System.Text.Json;
using ExpensiveOptBench.Problems.Operations;
using ExpensiveOptBench.Simulation;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>
/// The files under Reference hold the mean and sd of n replications by SimOpt 1.2.4 (simopt-admin/simopt, MIT). Those of
/// edges.csv and options.csv come from tests/peers/simopt_peer.py.
/// </summary>
public sealed class OperationsSuiteTests
{
    public static TheoryData<string> Ids => [.. OperationsProblems.Ids];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Means_and_spreads_agree_with_SimOpt(string id)
    {
        var problem = OperationsProblems.Create(id);
        CsvRow[] rows = [.. Rows("reference.csv", id), .. Rows("edges.csv", id)];

        Assert.True(rows.Length >= 7, "The files lack rows for this problem.");
        Assert.All(rows, row => AssertAgrees(problem, row));
    }

    [Fact]
    public void Options_act_as_the_same_factors_do_in_SimOpt()
    {
        Dictionary<string, IProblem> problems = new()
        {
            ["continuous-inventory"] =
                new ContinuousInventory(new(), new() { MeanDemand = 60, MeanLeadTime = 9, BackorderCost = 7, OrderCost = 90 }),
            ["newsvendor"] = new Newsvendor(new(), new() { PurchasePrice = 3, SalesPrice = 12, SalvagePrice = 2 }),
            ["dynamic-newsvendor"] = new DynamicNewsvendor(new(), new() { Customers = 17, PriceStep = 1.5 }),
            ["iron-ore"] = new IronOre(new(), new() { PriceSd = 30, ProductionCost = 80, HoldingCost = 3 }),
            ["message-routing"] = new MessageRouting(new(), new() { Messages = 300, ArrivalRate = 2 }),
        };

        Assert.All(problems, one => AssertAgrees(one.Value, Assert.Single(Rows("options.csv", one.Key))));
        Assert.All(problems.Values, problem => Assert.Null(problem.Info.Anchors));
    }

    [Theory]
    [InlineData("activity-network", Goal.Minimise, 0.01, 10)]
    [InlineData("continuous-inventory", Goal.Minimise, 0, 2000)]
    [InlineData("newsvendor", Goal.Maximise, 0, 2)]
    [InlineData("gamma-likelihood", Goal.Maximise, 0.1, 10)]
    [InlineData("dynamic-newsvendor", Goal.Maximise, 0, 10)]
    [InlineData("iron-ore", Goal.Maximise, 0, 300)]
    [InlineData("ambulance-bases", Goal.Minimise, 0, 20)]
    [InlineData("message-routing", Goal.Minimise, 0.001, 1)]
    public void Each_has_its_goal_its_box_and_the_start_of_SimOpt(string id, Goal goal, double min, double max)
    {
        var info = OperationsProblems.Create(id).Info;

        Assert.Equal(goal, info.Goal);
        Assert.All(info.Space.Variables, variable => Assert.Equal((min, max), (variable.Min, variable.Max)));
        Assert.Equal(PointOf(Rows("reference.csv", id).First()), info.Space.Start);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_best_point_gives_its_frozen_value_and_the_baseline_splits_random_points(string id)
    {
        var (problem, random) = (OperationsProblems.Create(id), new RandomStream(1));
        var anchors = problem.Info.Anchors!;
        double[] values =
        [
            .. Enumerable.Range(0, 400).Select(_ => problem.Info.Space.Sample(random)).Select(point =>
                Enumerable.Range(0, 3).Average(_ => problem.Simulate(point, Fidelity.High, new(random.NextUInt64())).Objective)),
        ];

        Replications.AssertAgree(anchors.Best, 0, 1, problem.Objectives(anchors.BestPoint!, 1000), slack: 1e-9);
        Assert.InRange(anchors.Baseline, values.Quantile(0.4), values.Quantile(0.6));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Every_corner_of_every_instance_gives_a_finite_value(string id)
    {
        var random = new RandomStream(2);
        for (var trial = 0; trial < 200; trial++)
        {
            var problem = OperationsProblems.Create(id, instance: trial % 2 == 0 ? 0 : random.NextUInt64());
            Point corner = [.. problem.Info.Space.Variables.Select(variable => variable.FromUnit(random.NextInt(2)))];
            var value = problem.Simulate(corner, Fidelity.High, new(random.NextUInt64())).Objective;

            Assert.True(double.IsFinite(value), $"{corner} gives {value}.");
            Assert.Equal(trial % 2 == 0, problem.Info.Anchors is not null);
        }
    }

    [Fact]
    public void The_suite_lists_every_problem_of_the_assembly()
    {
        var assembly = typeof(Newsvendor).Assembly;
        var suite = assembly.GetCustomAttribute<SuiteAttribute>()!;
        var declared = assembly.GetTypes().SelectMany(type => type.GetCustomAttributes<ProblemAttribute>());

        Assert.Equal("operations", suite.Id);
        Assert.Equal(OperationsProblems.Ids, JsonSerializer.Deserialize<string[]>(suite.Problems));
        Assert.Equal(OperationsProblems.Ids.Order(), declared.Select(problem => problem.Id).Order());
    }

    // The variance of a sample's variance is (m4 - m2²) / n, in the central moments.
    private static void AssertAgrees(IProblem problem, CsvRow row)
    {
        var (count, mean, sd) = ((int)row.Number("n"), row.Number("mean"), row.Number("sd"));
        var ours = problem.Objectives(PointOf(row), 4 * count);
        var (centre, variance) = (ours.Mean(), ours.Variance());
        var spreadOfSquares = ours.Select(value => (value - centre) * (value - centre)).StandardDeviation();

        Replications.AssertAgree(mean, sd, count, ours, slack: 1e-9);
        Assert.Equal(sd * sd, variance, (4 * spreadOfSquares * Math.Sqrt((1.0 / count) + (1.0 / ours.Length))) + 1e-9);
    }

    private static IEnumerable<CsvRow> Rows(string file, string id) => CsvTable
        .Read(Repository.PathTo($"tests/ExpensiveOptBench.Problems.Tests/Operations/Reference/{file}"))
        .Rows.Where(row => row.Text("problem") == id);

    private static Point PointOf(CsvRow row) =>
        [.. row.Text("x").Split(' ').Select(value => double.Parse(value, CultureInfo.InvariantCulture))];
}
