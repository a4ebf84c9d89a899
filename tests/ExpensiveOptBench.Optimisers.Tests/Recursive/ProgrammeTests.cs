using CsCheck;
using ExpensiveOptBench.Optimisers.Recursive;

namespace ExpensiveOptBench.Optimisers.Tests.Recursive;

public sealed class ProgrammeTests
{
    private static readonly Space Cube =
        new([Variable.Integer("a", -2, 6), Variable.Integer("b", 0, 8), Variable.Integer("c", 3, 11)]);

    [Fact]
    public void The_solver_loads_on_this_platform() => Assert.Null(Programme.WhyUnavailable());

    [Theory]
    [InlineData("win-arm64", false, "no native library for win-arm64; use an eob for one of")]
    [InlineData("osx-arm64", false, "-p:OrToolsPlatforms=all")]
    [InlineData("win-x64", true, "Visual C++ Redistributable")]
    [InlineData("linux-x64", true, "newer C++ library")]
    public void A_solver_that_does_not_load_gets_the_advice_for_its_cause(string platform, bool filesArePresent, string advice) =>
        Assert.Contains(advice, NativeFiles.WhyNotLoaded(platform, filesArePresent));

    [Fact]
    public void Only_this_platforms_native_files_are_copied() =>
        Assert.Single(Directory.GetFiles(AppContext.BaseDirectory, "*google-ortools-native*", SearchOption.AllDirectories));

    [Fact]
    public void The_planning_optimum_matches_enumeration() =>
        Gen.Select(Gen.Double[1, 9].Array[3], Gen.Double[1, 9].Array[3], Gen.Double[0, 25]).Sample(
            (costs, yields, demand) =>
            {
                double Cost(IEnumerable<double> plan) => plan.Zip(costs, (count, cost) => count * cost).Sum();
                var cover = LinearConstraint.AtLeast("cover", yields, demand);

                var optimum = Programme.Solve(new SearchTask(Cube, 1) { PlanningModel = new([], costs, 0, [cover]) })!;

                Assert.Equal(Plans().Where(x => cover.Violation(x) == 0).Min(Cost), Cost(optimum), 1e-6);
            },
            seed: "0000000000005",
            iter: 30,
            threads: 1);

    [Fact]
    public void A_planning_model_without_a_solution_gives_no_plan() => Assert.Null(Programme.Solve(
        new SearchTask(Cube, 1) { PlanningModel = new([], [1, 1, 1], 0, [LinearConstraint.AtLeast("excess", [1, 1, 1], 26)]) }));

    [Theory]
    [InlineData(-3, 3)]
    [InlineData(-100, 4)]
    public void A_fitted_limit_is_met_at_least_cost_or_else_as_nearly_as_the_ranges_allow(double allowance, double a)
    {
        // The ranges reach 2 either side. A unit of a costs 1 and cuts the response by 4; b only costs; c does neither.
        var task = new SearchTask(Cube, 1);
        var experiment = new Experiment(task, Ranges.Around(Cube, [2, 4, 7]), [0, 1, 2]);

        var plan = Programme.Solve(task, experiment, [4, 4, 0], [new([-16, 0, 0], experiment.Centre, allowance)]);

        Assert.Equal(Point.Of(a, 2, 7), plan);
    }

    private static IEnumerable<double[]> Plans() =>
        from a in Enumerable.Range(-2, 9)
        from b in Enumerable.Range(0, 9)
        from c in Enumerable.Range(3, 9)
        select new double[] { a, b, c };
}
