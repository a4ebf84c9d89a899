using System.Globalization;
using System.Text.Json;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class VariableTests
{
    private static readonly Variable Rule = Variable.Categorical("rule", "fifo", "triage");

    private static readonly Dictionary<string, Func<object>> Faults = new()
    {
        ["starts at 15, but it must be a number from 10 to 50 in steps of 10"] = () => Beds.StartingAt(15),
        ["starts at 60"] = () => Beds.StartingAt(60),
        ["starts at 1, but it must be one of fifo, triage"] = () => Rule.StartingAt(1),
        ["starts at \"0,5\""] = () => Variable.Continuous("a", 0, 10).StartingAt("0,5"),
        ["step above 0"] = () => Variable.Stepped("a", 0, 1, 0),
        ["fits between the bounds"] = () => Variable.Stepped("a", 0, 1, 2),
        ["too fine"] = () => Variable.Stepped("a", 0, 1, 1e-14),
        ["rising or falling order"] = () => Variable.Ordinal("a", 1, 8, 4),
        ["none twice"] = () => Variable.Ordinal("a", "low", "low"),
        ["\"rool\", which is not a variable"] = () => new Space([Beds.When("rool", "fifo"), Rule]),
        ["being \"lifo\", but it must be one of fifo, triage"] = () => new Space([Beds.When("rule", "lifo"), Rule]),
        ["being 2, but it must be a number from 10"] = () => new Space([Beds, Rule.When("beds", 2)]),
        ["names no value"] = () => new Space([Beds.When("rule", Array.Empty<string>()), Rule]),
        ["which is continuous"] = () => new Space([Variable.Continuous("a", 0, 1), Rule.When("a", 0.5)]),
        ["circle: \"beds\" depends on \"rule\" depends on \"beds\""] =
            () => new Space([Beds.When("rule", "fifo"), Rule.When("beds", 10)]),
        ["circle: \"beds\" depends on \"beds\""] = () => new Space([Beds.When("beds", 10)]),
        ["weighs \"a\", whose values are not evenly"] = () => Limited(Variable.Ordinal("a", 10, 20, 40)),
        ["weighs \"b\", whose values are not evenly"] = () => Limited(Variable.Ordinal("b", "low", "high")),
        ["has no value unless its condition holds"] = () => Limited(Beds.When("rule", "fifo")),
        ["those start values was found to meet constraint \"room\""] = () => Limited(Beds.StartingAt(40)),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    private static Variable Beds => Variable.Stepped("beds", 10, 50, 10);

    [Theory]
    [InlineData(0, 0.5, 0.1, "0 0.1 0.2 0.3 0.4 0.5")]
    [InlineData(-0.3, 0.3, 0.15, "-0.3 -0.15 0 0.15 0.3")]
    [InlineData(0, 1, 0.3, "0 0.3 0.6 0.9")]
    [InlineData(5, 39, 10, "5 15 25 35")]
    [InlineData(1e-9, 3e-9, 1e-9, "1E-09 2E-09 3E-09")]
    [InlineData(7, 7, 10, "7")]
    public void Steps_give_the_numbers_that_a_person_would_write(double min, double max, double step, string expected)
    {
        var (space, random) = (new Space([Variable.Stepped("a", min, max, step)]), new RandomStream(1));
        var drawn = Enumerable.Range(0, 200).Select(_ => space.Sample(random)[0]).Distinct().Order();
        Assert.Equal(expected, string.Join(' ', drawn.Select(x => x.ToString(CultureInfo.InvariantCulture))));
        Assert.Equal(drawn, Threshold.OnGrid(space, 0).Grid.Select(point => point[0]));
    }

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void What_cannot_be_meant_is_refused_with_its_cause(string fault) =>
        Assert.Contains(fault, Assert.Throws<InputException>(Faults[fault]).Message);

    [Fact]
    public void Constraints_weigh_values_as_whole_number_arithmetic_does()
    {
        var random = new RandomStream(2);
        for (var trial = 0; trial < 200; trial++)
        {
            // In tenths, so that the twin is exact. The limit is met exactly by some pair, often the least.
            int Draw(int least, int most) => least + random.NextInt(most - least + 1);
            var (first, step, a, b) = (Draw(-20, 20), Draw(1, 7), Draw(-3, 3), Draw(-3, 3));
            var limit = (a * (first + (step * Draw(0, 1)))) + (b * (2 + (3 * Draw(0, 1))));
            var stepped = Variable.Stepped("x", first / 10.0, (first + (4 * step)) / 10.0, step / 10.0);
            var space = new Space(
                [stepped, Variable.Ordinal("y", 0.8, 0.5, 0.2)], [LinearConstraint.AtMost("sum", [a, b], limit / 10.0)]);
            foreach (var (i, j) in Enumerable.Range(0, 15).Select(n => Math.DivRem(n, 3)))
            {
                var (x, y) = (first + (i * step), 2 + (3 * j));
                Point values = [x / 10.0, y / 10.0];
                Assert.Equal(values, space.ToValues([i, j]));
                Assert.Equal(Point.Of(i, j), space.ToIndices(values));
                Assert.Equal((a * x) + (b * y) <= limit, space.IsFeasible(values.Span));
                Assert.True(space.IsFeasible(space.Repair([values[0] + 0.01, values[1] - 0.01]).Span));
            }
        }
    }

    [Fact]
    public void A_partial_start_is_kept_and_completed_within_the_constraints()
    {
        var space = new Space(
            [Beds.StartingAt(50), Variable.Integer("chairs", 0, 100), Variable.Continuous("rate", 0, 1).StartingAt(0.1)],
            [LinearConstraint.EqualTo("room", [1, 1, 0], 57)]);
        Assert.Equal(Point.Of(50, 7, 0.1), space.Start);
        Assert.Equal(Point.Of(4, 7, 0.1), space.Indexed.Start);
    }

    [Fact]
    public void A_number_is_never_taken_for_an_index()
    {
        var sizes = Variable.OfValues("size", JsonElement.Parse("[2, 1, 0]").EnumerateArray());
        Assert.Equal([2, 0, null], new[] { sizes.Find(0), sizes.Find("2.0"), Rule.Find(1) });
        Assert.Equal(0.3, Variable.Stepped("a", 0, 1, 0.1).Find(0.1 + 0.2));
    }

    [Fact]
    public void Conditions_chain_and_inactive_variables_rest_at_their_start()
    {
        var grandchild = Variable.Continuous("a", 0, 1).StartingAt(0.2).When("beds", 20, 30);
        var space = new Space([grandchild, Beds.StartingAt(20).When("rule", "triage"), Rule]);
        Assert.Equal(Point.Of(0.9, 30, 1), space.Canonical([0.9, 30, 1]));
        Assert.Equal(Point.Of(0.2, 40, 1), space.Canonical([0.9, 40, 1]));
        Assert.Equal(Point.Of(0.2, 20, 0), space.Canonical([0.9, 30, 0]));
        Assert.Equal(Point.Of(0.9, 2, 1), space.Indexed.Canonical([0.9, 2, 1]));
        Assert.Equal(Point.Of(0.2, 1, 0), space.Indexed.Canonical([0.9, 2, 0]));

        var restarted = new Space(space.Variables, space.Constraints, [0.7, 30, 1]);
        Assert.Equal(Point.Of(0.2, 20, 0), restarted.Canonical([0.9, 30, 0]));
        Assert.Equal(Point.Of(0.2, 1, 0), restarted.Indexed.Canonical([0.9, 2, 0]));
    }

    [Fact]
    public void An_optimiser_may_narrow_drop_or_weigh_variables_without_knowing_of_conditions()
    {
        var given = new Space([Beds, Rule.When("beds", 50)]).Indexed.Variables;
        Assert.False(new Space([given[1]]).HasConditions);
        Assert.False(new Space([Variable.Integer("beds", 0, 1), given[1]]).IsActive(1, [1, 0]));
        Assert.Equal(0, new Space(given, [LinearConstraint.AtMost("cut", [0, 1], 0)]).Start[1]);
    }

    [Fact]
    public void A_plug_in_may_still_weigh_the_index_of_a_category()
    {
        var space = new Space([Rule], [LinearConstraint.AtMost("first only", [1], 0)]);
        Assert.Equal((true, false), (space.IsFeasible([0]), space.IsFeasible([1])));
        Assert.Same(space, space.Indexed);
    }

    private static Space Limited(Variable variable) => new([variable, Rule], [LinearConstraint.AtMost("room", [1, 0], 30)]);
}
