using CsCheck;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class SpaceTests
{
    [Fact]
    public void Samples_are_uniform_on_a_simplex_that_fills_a_millionth_of_its_box()
    {
        var space = new Space(
            Named(10, name => Variable.Continuous(name, 0, 1)),
            [LinearConstraint.AtMost("sum", Ones(10), 1)],
            Point.Of(new double[10]));
        var points = Draw(space, 4000);

        // Each coordinate is Beta(1, 10), and the sum Beta(10, 1).
        Assert.All(Enumerable.Range(0, 10), j => Assert.Equal(1.0 / 11, points.Average(point => point[j]), 0.006));
        Assert.Equal(Math.Pow(0.8, 10), points.Count(point => point[0] > 0.2) / 4000.0, 0.02);
        Assert.Equal(10.0 / 11, points.Average(point => point.Sum()), 0.006);
    }

    [Fact]
    public void Samples_under_an_integer_equality_match_a_full_enumeration()
    {
        var space = new Space(Named(3, name => Variable.Integer(name, 0, 40)), [LinearConstraint.EqualTo("sum", [1, 2, 3], 12)]);
        var solutions =
            from b in Enumerable.Range(0, 7)
            from c in Enumerable.Range(0, 5)
            where (2 * b) + (3 * c) <= 12
            select (b, c);

        var counts = Draw(space, 19_000).CountBy(point => point).ToList();

        Assert.Equal(solutions.Count(), counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, 850, 1150));
    }

    [Fact]
    public void A_log_scale_gives_each_decade_an_equal_share_also_under_constraints()
    {
        Variable[] variables =
        [
            Variable.Continuous("rate", 1e-19, 1e-14, Scale.Log),
            .. Named(8, name => Variable.Continuous(name, 0, 1)),
        ];
        var points = Draw(new Space(variables, [LinearConstraint.AtMost("sum", [0, .. Ones(8)], 1)]), 3000);
        Assert.Equal(0.2, points.Count(point => point[0] < 1e-18) / 3000.0, 0.03);
    }

    [Fact]
    public void Repair_is_the_Euclidean_projection_for_continuous_variables()
    {
        var space = new Space(Named(3, name => Variable.Continuous(name, 0, 1)), [LinearConstraint.AtMost("sum", Ones(3), 1)]);
        Assert.Equal([0.55, 0.45, 0], space.Repair([0.9, 0.8, 0.1]), (expected, actual) => Math.Abs(expected - actual) < 1e-6);
    }

    [Fact]
    public void Sampling_repair_and_the_lattice_stay_feasible_under_any_constraints() =>
        Gen.ULong.Sample(
            seed =>
            {
                var random = new RandomStream(seed);
                var variables = Named(2 + random.NextInt(6), name =>
                    random.NextInt(2) == 0 ? Variable.Integer(name, -5, 60) : Variable.Continuous(name, -5, 60));
                var inside = new Space(variables).Sample(random);
                var rows = Enumerable
                    .Range(0, 1 + random.NextInt(4))
                    .Select(_ => variables.Select(_ => random.NextInt(7) - 3.0).ToArray());
                var space = new Space(
                    variables,
                    [.. rows.Select(row => LinearConstraint.AtMost("row", row, row.Zip(inside, (a, x) => a * x).Sum() + 1))],
                    inside);
                var (sample, lattice) = (space.Sample(random), new Lattice(space));

                Assert.Null(space.WhyInfeasible(sample));
                Assert.Equal(sample, space.Repair(sample.Span));
                Assert.Null(space.WhyInfeasible(space.Repair([.. variables.Select(_ => random.NextDouble(-100, 100))])));
                Assert.True(lattice.Nearest(sample) is not { } node || space.IsFeasible(lattice.ToPoint(node).Span));
            },
            seed: "0000000000aa",
            iter: 300,
            threads: 1);

    [Fact]
    public void End_values_of_an_integer_get_whole_cells_of_the_unit_view()
    {
        var variable = Variable.Integer("n", 1, 4);
        Assert.Equal([1, 1, 2, 3, 4, 4], new[] { 0, 0.24, 0.26, 0.74, 0.76, 1 }.Select(variable.FromUnit));
        Assert.Equal(0.125, variable.ToUnit(1));
    }

    [Fact]
    public void Constraints_that_leave_no_point_are_named() =>
        Assert.Contains(
            "\"money\"",
            Assert
                .Throws<InputException>(() =>
                    new Space(Named(2, name => Variable.Integer(name, 1, 9)), [LinearConstraint.AtMost("money", [1, 1], 1)]))
                .Message);

    [Fact]
    public void A_threshold_grid_covers_the_box_with_the_last_variable_fastest() =>
        Assert.Equal(
            [
                [0, 0],
                [0, 0.25],
                [0, 0.5],
            ],
            Threshold
                .OnGrid(new(Named(2, name => Variable.Continuous(name, 0, 1))), 0, 25)
                .Grid.Take(3)
                .Select(point => point.ToArray()));

    private static Variable[] Named(int count, Func<string, Variable> create) =>
        [.. Enumerable.Range(0, count).Select(n => create($"x{n}"))];

    private static IEnumerable<double> Ones(int count) => Enumerable.Repeat(1.0, count);

    private static List<Point> Draw(Space space, int count)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => space.Sample(random))];
    }
}
