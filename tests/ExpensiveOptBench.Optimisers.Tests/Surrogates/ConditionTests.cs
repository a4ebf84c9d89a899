using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>
/// A tree: "branch" picks one of four bowls, each in two variables of its own and one that all share. The floors are 0, 0.1, 0.2
/// and 0.3.
/// </summary>
public sealed class ConditionTests
{
    private static readonly string[] Branches = ["a", "b", "c", "d"];

    [Theory]
    [InlineData("tpe", 60, 40)]
    [InlineData("gp-bo", 30, 10)]
    public void A_method_that_knows_the_conditions_ends_lower_than_the_same_one_blind(string id, int budget, int repeats)
    {
        double Loss(bool isStated) =>
            new NoisyFunction(Tree(isStated), Height, noiseSd: 0).Values(BuiltIn.Optimiser(id), budget, repeats).Average();

        var (aware, blind) = (Loss(isStated: true), Loss(isStated: false));

        TestContext.Current.TestOutputHelper!.WriteLine($"{id}: {aware:G3} with the conditions, {blind:G3} without");
        Assert.InRange(aware, 0, blind);
    }

    [Fact]
    public void Points_have_the_same_features_just_when_they_differ_only_in_inactive_variables()
    {
        var (space, random) = (Tree(isStated: true), new RandomStream(1));
        var map = new FeatureMap(space);
        for (var n = 0; n < 100; n++)
        {
            var (point, j) = (space.Sample(random), 2 + random.NextInt(8));
            var moved = Point.Of([.. point.Select((value, k) => k == j ? random.NextDouble() : value)]);
            Assert.Equal((j / 2) - 1 != point[0], map.Encode(point).SequenceEqual(map.Encode(moved)));
        }
    }

    [Fact]
    public void What_an_inactive_variable_held_does_not_change_the_next_point_of_tpe()
    {
        var (space, random) = (Tree(isStated: true), new RandomStream(1));
        var points = Enumerable.Range(0, 40).Select(_ => space.Sample(random)).ToList();
        Point Next(Func<Point, Point> stored) => BuiltIn.Optimiser("tpe")(new(new(space, 10), new RandomStream(2))
        {
            History = points.ConvertAll(point => new Observation(stored(point), Fidelity.High, 0, Height(point))),
        }).Ask()[0].Point;

        Assert.Equal(Next(point => point), Next(space.Canonical));
    }

    [Theory]
    [InlineData("tpe", "{}")]
    [InlineData("tpe", """{ "preset": "hyperopt", "initialPoints": 10 }""")]
    [InlineData("gp-bo", "{}")]
    [InlineData("turbo", "{}")]
    [InlineData("smac", "{}")]
    public void It_finds_a_setting_under_two_conditions_that_are_declared_before_their_parents(string id, string options)
    {
        var space = new Space([
            Variable.Integer("depth", 0, 3).When("kind", "tree"),
            Variable.Categorical("kind", "line", "tree").When("fit", "yes"),
            Variable.Categorical("fit", "no", "yes"),
        ]);
        var problem = new NoisyFunction(space, x => x[2] == 0 ? 9 : x[1] == 0 ? 5 : Math.Abs(x[0] - 2), noiseSd: 0);

        Assert.Equal([2, 1, 1], Trial.Run(problem, BuiltIn.Optimiser(id, options), 40, workers: 3).Recommendation);
    }

    private static Space Tree(bool isStated) => new([
        Variable.Categorical("branch", Branches),
        Variable.Continuous("shared", 0, 1),
        .. from branch in Branches
           from axis in "xy"
           let variable = Variable.Continuous($"{branch}{axis}", 0, 1)
           select isStated ? variable.When("branch", branch) : variable,
    ]);

    private static double Height(Point x)
    {
        var branch = (int)x[0];
        return (0.1 * branch) + Math.Pow(x[1] - 0.3, 2)
            + (2 * Math.Pow(x[2 + (2 * branch)] - 0.2, 2)) + (2 * Math.Pow(x[3 + (2 * branch)] - 0.75, 2));
    }
}
