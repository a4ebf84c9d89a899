using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Problems.Hospital;
using ExpensiveOptBench.Problems.TestFunctions;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class FrozenAnchorTests
{
    [Fact]
    public void Each_best_point_still_gives_its_frozen_value() => Assert.All(Problems(new()), problem =>
    {
        var anchors = problem.Info.Anchors!;

        Assert.Null(problem.Info.Space.WhyInfeasible(anchors.BestPoint!));
        Replications.AssertAgree(anchors.Best, 0, 1, problem.Objectives(anchors.BestPoint!, 100), slack: 1e-9);
    });

    [Fact]
    public void Other_instances_and_options_have_no_frozen_anchors()
    {
        Assert.All(Problems(new() { Instance = 1 }), problem => Assert.Null(problem.Info.Anchors));
        Assert.Null(new HomelessCareProblem(new(), new() { Reentry = 0 }).Info.Anchors);
        Assert.Null(new SmallHomelessCareProblem(new(), new() { Scale = 0.02 }).Info.Anchors);
        Assert.Null(new BusScheduling(new(), new() { Buses = 20 }).Info.Anchors);
    }

    private static IProblem[] Problems(ProblemContext context) =>
    [
        new HospitalProblem(context, new()), new HomelessCareProblem(context, new()),
        new SmallHomelessCareProblem(context, new()),
        new Branin(context, new()), new Hartmann6(context, new()), new Forrester(context, new()), new SinePeaks(context, new()),
        new Inventory(context), new BusScheduling(context, new()),
    ];
}
