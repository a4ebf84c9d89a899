using ExpensiveOptBench.Problems.Ems;

namespace ExpensiveOptBench.Problems.Tests.Ems;

public sealed class EmsThresholdProblemTests
{
    private readonly EmsThresholdProblem problem = new(new(), new());

    public static TheoryData<double> LocationChanges => [0, 0.25, 0.5, 0.75, 1];

    [Theory, Long]
    [MemberData(nameof(LocationChanges))]
    public void Response_time_rises_and_survival_falls_with_the_traffic_error(double locationChange)
    {
        var means = Enumerable.Range(0, 11).Select(tenth => Mean(problem, [locationChange, tenth / 10.0])).ToList();

        Assert.All(means.Zip(means.Skip(1)), pair =>
            Assert.True(pair.Second.ResponseSeconds > pair.First.ResponseSeconds && pair.Second.Survival < pair.First.Survival));
    }

    [Theory]
    [MemberData(nameof(LocationChanges))]
    public void The_target_is_crossed_at_a_traffic_error_between_55_and_85_per_cent(double locationChange) =>
        Assert.InRange(
            480,
            Mean(problem, [locationChange, 0.55]).ResponseSeconds,
            Mean(problem, [locationChange, 0.85]).ResponseSeconds);

    [Fact, Long]
    public void The_frozen_contour_crosses_the_whole_square_where_the_simulator_meets_the_target()
    {
        var columns = problem.Info.Threshold!.Grid.Zip(problem.Info.Anchors!.Region!).Chunk(100);

        Assert.All(columns, column =>
        {
            var above = column.SkipWhile(cell => !cell.Second).ToList();
            Assert.All(above, cell => Assert.True(cell.Second));
            Assert.InRange(above[0].First[1], 0.55, 0.85);
            Assert.Equal(480, Mean(problem, above[0].First).ResponseSeconds, tolerance: 20);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Another_city_also_crosses_the_target_but_has_no_frozen_reference(ulong instance)
    {
        var other = new EmsThresholdProblem(new() { Instance = instance }, new());

        Assert.InRange(480, Mean(other, [0.5, 0]).ResponseSeconds, Mean(other, [0.5, 1]).ResponseSeconds);
        Assert.NotEqual(Mean(problem, [0.5, 0.7]), Mean(other, [0.5, 0.7]));
        Assert.Null(other.Info.Anchors);
    }

    private static Performance Mean(EmsThresholdProblem ems, Point point)
    {
        var weeks = Enumerable.Range(0, 10).Select(week => ems.Simulate(point, Fidelity.High, new((ulong)week))).ToList();
        return new(weeks.Average(week => week.Objective), weeks.Average(week => week.Outputs[0]));
    }
}
