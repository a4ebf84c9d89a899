using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Bayesian;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>How far <c>gp-bo</c> steps under noise.</summary>
public sealed class ReachTests
{
    // The noise grows with the tasks' lengths, and the cost has a pole just beyond each lower bound.
    [Fact, Long]
    public void Under_noise_that_varies_with_the_point_gp_bo_keeps_off_the_bounds_and_beats_the_middle_of_the_box()
    {
        var problem = KnownOptimum.Problem("activity-network", library: "Operations");
        var trials = Enumerable.Range(0, 8).Select(seed => Trial.Run(problem, BuiltIn.Optimiser("gp-bo"), 200, seed)).ToList();

        var places = trials.SelectMany(trial => trial.Evaluations).SelectMany(one => problem.Info.Space.ToUnit(Point.Of(one.X)));
        Assert.InRange(places.Average(u => u is < 0.01 or > 0.99 ? 1 : 0), 0, 0.05);

        // SimOpt's own simulator gives 35.6 there, and random search about the same.
        Assert.InRange(trials.Average(trial => trial.Assess(problem, 1000)), 0, 35.6);
    }

    [Fact]
    public void Under_noise_gp_bo_still_closes_in_on_an_optimum_in_a_corner()
    {
        var space = new Space(Enumerable.Range(0, 4).Select(j => Variable.Continuous($"x{j}", 0, 1)));
        var problem = new NoisyFunction(space, x => x.Sum(), noiseSd: 0.05);
        Assert.All(problem.Values(BuiltIn.Optimiser("gp-bo"), 50, 3), value => Assert.InRange(value, 0, 0.1));
    }

    [Fact]
    public void A_search_in_a_box_ends_at_the_share_of_the_way_to_each_bound_or_one_whole_step_away()
    {
        var map = new FeatureMap(new([
            Variable.Continuous("down", 0, 10), Variable.Continuous("up", 0, 10),
            Variable.Integer("few", 0, 3), Variable.Integer("many", 0, 100), Variable.Categorical("kind", "a", "b"),
        ]));
        double[] slopes = [1, -1, -1, -1, 1, 0];
        double Plane(ReadOnlySpan<double> x, Span<double> gradient)
        {
            slopes.CopyTo(gradient);
            return Vectors.Dot(slopes, x);
        }

        Point centre = [4, 4, 1, 50, 0];
        var (end, _) = new SpaceMinimiser(map).Minimise(Plane, centre, new Box(map, centre, 0.1).Bounds);

        Assert.Equal([3.6, 4.6, 2, 55, 1], end.Select(value => Math.Round(value, 9)));
    }
}
