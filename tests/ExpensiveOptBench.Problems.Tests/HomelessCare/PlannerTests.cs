using ExpensiveOptBench.Problems.HomelessCare;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class PlannerTests
{
    [Theory]
    [InlineData(6.106e-4, 55_410_765.9, new[] { 4987, 5973, 6960, 7947, 8933 }, new[] { 8450, 8450, 9673, 9661, 6701 })]
    [InlineData(1 / 1460.0, 42_663_994.1, new[] { 5094, 6189, 7283, 8378, 9472 }, new[] { 8147, 8147, 9039, 8368, 5084 })]
    public void The_continuous_optimum_is_the_known_one(double serviceRate, double objective, int[] homes, int[] beds)
    {
        var problem = new HomelessCareProblem(new(), new() { ServiceRate = serviceRate });
        var solution = problem.Solve();
        IEnumerable<double> Column(string name) => solution.Table.Single(column => column.Name == name).Values.Skip(1);

        Assert.Equal(objective, solution.RelaxedObjective!.Value, 0.1);
        Assert.All(Column("continuousHomes").Zip(homes), pair => Assert.Equal(pair.Second, pair.First, 0.6));
        Assert.All(Column("continuousBeds").Zip(beds), pair => Assert.Equal(pair.Second, pair.First, 0.6));
        Assert.Null(problem.Info.Space.WhyInfeasible(solution.Point));
        Assert.Equal(problem.Once(solution.Point, "low"), solution.Objective);
        Assert.InRange(solution.Objective, objective, 1.0001 * objective);
    }

    [Theory]
    [InlineData(0.3, 30_000)]
    [InlineData(0.05, 45_000)]
    [InlineData(1, 15_000)]
    public void The_plan_in_whole_lots_is_the_one_that_enumeration_finds(double weight, double homeCost)
    {
        var problem = new HomelessCareProblem(
            new(),
            new() { Lot = 900, BuildYears = 2, PeakYear = 1, LaterYears = 2, ShelterWeight = weight, HomeCost = homeCost });
        var space = problem.Info.Space;
        var plans = space.Variables.Aggregate<Variable, IEnumerable<double[]>>(
            [[]],
            (starts, variable) =>
                starts.SelectMany(_ => Enumerable.Range(0, (int)variable.Max + 1), (x, last) => (double[])[.. x, last]));

        Assert.Equal(
            plans.Where(x => space.IsFeasible(x)).Min(x => problem.Once([.. x], "low")),
            problem.Solve().Objective,
            1e-3);
    }

    [Theory, Long]
    [InlineData(1ul)]
    [InlineData(2ul)]
    [InlineData(3ul)]
    public void A_hidden_county_has_another_best_plan(ulong instance)
    {
        var hidden = new HomelessCareProblem(new() { Instance = instance }, new());
        var memorised = hidden.Info.Space.Repair([99, 0, 0, 0, 0, 694, 0, 123, 5, 297]);

        Assert.True(hidden.Once(memorised, "low") > 1.03 * hidden.Solve().Objective);
    }
}
