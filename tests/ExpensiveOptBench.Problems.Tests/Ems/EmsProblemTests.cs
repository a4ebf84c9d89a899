using CsCheck;
using ExpensiveOptBench.Problems.Ems;

namespace ExpensiveOptBench.Problems.Tests.Ems;

public sealed class EmsProblemTests
{
    private readonly EmsProblem problem = new(new(), new());

    [Fact]
    public void Ten_districts_share_twenty_vehicles_and_start_evenly()
    {
        Assert.Equal(Enumerable.Repeat(2.0, 10), problem.Info.Space.Start);
        Assert.Equal(20, Assert.Single(problem.Info.Space.Constraints).Upper);
        Assert.Equal([1m, 0.001m], problem.Info.Fidelities.Select(fidelity => fidelity.Cost));
    }

    [Fact]
    public void Any_number_of_districts_holds_each_station_once()
    {
        var city = SeededCity.Create(instance: 0, callsPerDay: null);
        for (var count = 1; count <= 90; count++)
        {
            var districts = District.Divide(city, count, numbered: true);

            Assert.Equal(count, districts.Length);
            Assert.Equal(Enumerable.Range(0, 90), districts.SelectMany(district => district.Stations).Order());
            Assert.All(districts, district => Assert.InRange(district.Stations.Length, 90 / count, (90 / count) + 1));
        }
    }

    [Fact]
    public void A_district_fills_its_stations_in_order_and_goes_round_again()
    {
        var byStation = new int[4];

        new District("north", [3, 0, 2]).Fill(5, byStation);

        Assert.Equal([2, 0, 1, 2], byStation);
    }

    [Fact]
    public void More_districts_than_stations_is_refused()
    {
        var error = Assert.Throws<InputException>(() => new EmsProblem(new(), new() { Districts = 91 }));

        Assert.Contains("90 or fewer", error.Message);
    }

    [Fact]
    public void A_plan_without_vehicles_takes_the_longest_response() =>
        Assert.All(problem.Info.Fidelities, fidelity =>
            Assert.Equal(7200, problem.Simulate(Point.Of(new double[10]), fidelity, new(1)).Objective));

    [Fact]
    public void Every_plan_in_bounds_has_a_finite_outcome_that_earlier_calls_do_not_change() =>
        Gen.Select(Gen.Frequency((4, Gen.Const(0)), (1, Gen.Int[0, 8])).Array[10], Gen.ULong, Gen.Int[0, 1]).Sample(
            (plan, seed, level) =>
            {
                var (point, fidelity) = (Point.Of([.. plan]), problem.Info.Fidelities[level]);

                var first = problem.Simulate(point, fidelity, new(seed));
                problem.Simulate(problem.Info.Space.Start, fidelity, new(seed + 1));

                Assert.InRange(first.Objective, 120, 7200);
                Assert.InRange(first.Outputs[0], 0, 0.34);
                Assert.Equal(first.Outputs, problem.Simulate(point, fidelity, new(seed)).Outputs);
            },
            seed: "0000000000001",
            threads: 1);

    [Fact]
    public void The_survival_objective_maximises_the_same_simulation()
    {
        var survival = new EmsProblem(new(), new() { Objective = EmsObjective.Survival });
        var start = problem.Info.Space.Start;

        Assert.Equal(Goal.Maximise, survival.Info.Goal);
        Assert.Null(survival.Info.Anchors);
        Assert.Equal(
            problem.Simulate(start, Fidelity.High, new(1)).Outputs[0],
            survival.Simulate(start, Fidelity.High, new(1)).Objective);
    }

    [Fact]
    public void The_frozen_best_plan_still_has_its_value() =>
        Assert.Equal(problem.Info.Anchors!.Best, MeanResponse(problem, problem.Info.Anchors.BestPoint!), tolerance: 3);

    [Fact]
    public void The_low_fidelity_leads_to_a_plan_far_better_than_an_even_one() =>
        Assert.True(MeanResponse(problem, Descend(problem)) < MeanResponse(problem, problem.Info.Space.Start) - 40);

    [Theory, Long]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Another_instance_has_the_same_variables_and_another_best_plan(ulong instance)
    {
        var other = new EmsProblem(new() { Instance = instance }, new());

        Assert.Equal(
            problem.Info.Space.Variables.Select(v => (v.Name, v.Max)),
            other.Info.Space.Variables.Select(v => (v.Name, v.Max)));
        Assert.Null(other.Info.Anchors);
        Assert.True(MeanResponse(other, Descend(other)) < MeanResponse(other, Descend(problem)) - 20);
    }

    private static double MeanResponse(EmsProblem ems, Point plan) =>
        Enumerable.Range(0, 30).Average(week => ems.Simulate(plan, Fidelity.High, new((ulong)week)).Objective);

    // Moves one vehicle at a time, by the low fidelity.
    private static Point Descend(EmsProblem ems)
    {
        var plan = ems.Info.Space.Start;
        for (var step = 0; step < 20; step++)
        {
            plan = Enumerable.Range(0, 100)
                .Select(move => Point.Of([.. plan.Select((n, j) => n + (j == move / 10 ? 1 : 0) - (j == move % 10 ? 1 : 0))]))
                .Where(moved => ems.Info.Space.IsFeasible(moved.Span))
                .MinBy(moved => ems.Simulate(moved, EmsProblem.Low, new(0)).Objective)!;
        }

        return plan;
    }
}
