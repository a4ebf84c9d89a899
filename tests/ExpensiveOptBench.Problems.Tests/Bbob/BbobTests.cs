using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using ExpensiveOptBench.Problems.Bbob;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class BbobTests
{
    private const ulong Hidden = (1UL << 52) - 12_345;

    public static TheoryData<string> Suites => ["bbob", "bbob-mixint", "bbob-noisy"];

    [Theory]
    [MemberData(nameof(Suites))]
    public void The_best_anchor_is_reached_at_its_point_and_passed_nowhere(string suite)
    {
        var random = new RandomStream(1);
        foreach (var function in Coco.Functions(suite))
        {
            foreach (var instance in new[] { 1 + (ulong)random.NextInt(214_000), random.NextUInt64() })
            {
                var dimension = suite == "bbob-mixint" ? 5 * (1 + random.NextInt(4)) : 2 + random.NextInt(19);
                var problem = Coco.Problem(suite, function, dimension, instance);
                var (space, anchors) = (problem.Info.Space, problem.Info.Anchors!);

                Assert.Null(space.WhyInfeasible(anchors.BestPoint!));
                Assert.Equal(anchors.Best, problem.ValueAt(anchors.BestPoint!), 1e-10);
                for (var reach = 10.0; reach > 1e-9; reach /= 2)
                {
                    var near = space.Repair([.. anchors.BestPoint!.Select(v => v + random.NextDouble(-reach, reach))]);
                    Assert.InRange(problem.ValueAt(near), anchors.Best - 1e-10, double.MaxValue);
                }
            }
        }
    }

    // The share below the median of 201 points has a standard deviation of 0.035, and 400 fresh points add 0.025.
    [Theory]
    [MemberData(nameof(Suites))]
    public void About_half_of_random_points_beat_the_baseline(string suite) => Assert.All(Coco.Functions(suite), function =>
    {
        var (problem, random) = (Coco.Problem(suite, function, 5), new RandomStream(2));
        var values = Enumerable.Range(0, 400).Select(_ => problem.ValueAt(problem.Info.Space.Sample(random)));

        Assert.InRange(values.Count(value => value < problem.Info.Anchors!.Baseline) / 400.0, 0.32, 0.68);
    });

    [Theory]
    [InlineData("bbob", new[] { 5, 4, 5, 5, 5 })]
    [InlineData("bbob-mixint", new[] { 5, 4, 5, 5, 5 })]
    [InlineData("bbob-noisy", new[] { 6, 15, 9 })]
    public void Functions_have_the_published_groups_and_names_of_their_own(string suite, int[] sizes)
    {
        var infos = Coco.Functions(suite).Select(function => Coco.Problem(suite, function, 5, 7).Info).ToList();

        Assert.Equal(sizes, infos.CountBy(info => info.Group!).Select(group => group.Value));
        Assert.Distinct(infos.Select(info => info.PublishedAs!.Name));
        Assert.Equal(
            Coco.Functions(suite).Select(function => new PublishedName(suite, function, "", 7)),
            infos.Select(info => info.PublishedAs! with { Name = "" }));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(214_000, 214_000)]
    [InlineData(214_001, null)]
    [InlineData((1UL << 32) + 1, null)]
    [InlineData(ulong.MaxValue, null)]
    public void Only_an_instance_that_COCO_has_is_published(ulong instance, int? published) =>
        Assert.Equal(published, Coco.Problem("bbob", 1, 2, instance).Info.PublishedAs!.Instance);

    [Fact]
    public void A_hidden_instance_is_none_of_those_of_COCO()
    {
        var hidden = new Instance(1, 3, Hidden).Location();

        Assert.DoesNotContain(Enumerable.Range(1, 214_000), n => new Instance(1, 3, (ulong)n).Location().SequenceEqual(hidden));
    }

    [Fact]
    public void Every_bit_of_a_hidden_number_moves_the_optimum() => Assert.Distinct(
        Enumerable.Range(0, 64).Select(bit => Coco.Problem("bbob", 1, 3, Hidden ^ (1UL << bit)).Info.Anchors!.BestPoint));

    [Fact]
    public void A_hidden_sphere_is_still_a_sphere()
    {
        var problem = Coco.Problem("bbob", 1, 2, Hidden);
        var (least, optimum) = (problem.Info.Anchors!.Best, problem.Info.Anchors.BestPoint!);

        Assert.Equal(least + 0.25, problem.ValueAt(Point.Of(optimum[0] + 0.3, optimum[1] - 0.4)), 1e-9);
    }

    [Fact]
    public void Mixed_variables_come_in_five_equal_blocks()
    {
        var variables = Coco.Problem("bbob-mixint", 1, 10).Info.Space.Variables;

        Assert.Equal([1, 1, 3, 3, 7, 7, 15, 15, 5, 5], variables.Select(variable => variable.Max));
        Assert.Equal(["x9", "x10"], variables.Where(variable => !variable.IsDiscrete).Select(variable => variable.Name));

        var uneven = new MixedIntegerOptions { Dimension = 7 };
        Assert.Contains("multiple of 5", Assert.Single(uneven.Validate(new ValidationContext(uneven))).ErrorMessage);
    }

    [Theory]
    [MemberData(nameof(Suites))]
    public void A_small_suite_covers_every_function(string suite)
    {
        var declared = typeof(BbobProblem).Assembly.GetCustomAttributes<SuiteAttribute>();
        var entry = JsonElement.Parse(declared.Single(one => one.Id == $"{suite}-small").Problems)[0];

        Assert.Equal(suite, entry.GetProperty("use").GetString());
        Assert.Equal(Coco.Functions(suite), entry.GetProperty("vary").GetProperty("function").Deserialize<int[]>());
    }
}
