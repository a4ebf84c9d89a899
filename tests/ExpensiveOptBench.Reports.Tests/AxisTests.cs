using CsCheck;
using ExpensiveOptBench.Reports.Figures.Drawing;

namespace ExpensiveOptBench.Reports.Tests;

public class AxisTests
{
    [Theory]
    [InlineData(0, 100, "v", "0 20 40 60 80 100")]
    [InlineData(-0.3, 0.3, "v", "−0.3 −0.2 −0.1 0.0 0.1 0.2 0.3")]
    [InlineData(1e9 + 4.49, 1e9 + 45, "v − 1e9", "10 20 30 40")]
    [InlineData(-1e9 - 45, -1e9 - 4.49, "v + 1e9", "−40 −30 −20 −10")]
    [InlineData(0, 1e-18, "v", "0 2e−19 4e−19 6e−19 8e−19 1e−18")]
    [InlineData(-1e200, 1e200, "v", "−1e200 −5e199 0 5e199 1e200")]
    [InlineData(0, 0, "v", "−1.0 −0.5 0.0 0.5 1.0")]
    public void Ticks_are_round_and_short(double low, double high, string title, string labels)
    {
        var axis = Axis.Linear("v", [low, high, double.NaN, double.PositiveInfinity]);

        Assert.Equal((title, labels), (axis.Title, string.Join(' ', axis.Ticks.Select(tick => tick.Label))));
    }

    [Fact]
    public void Any_range_has_distinct_ticks_and_lies_on_its_axis()
    {
        double[] edges = [0, 1, double.Epsilon, 1e-299, double.MaxValue, double.MinValue];
        var anyNumber = Gen.OneOf(
            Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite),
            Gen.Int[0, edges.Length - 1].Select(k => edges[k]));
        var close = Gen.Select(anyNumber, Gen.Double[0, 17], (x, digits) => (x, x - (x * Math.Pow(10, -digits))));

        Gen.OneOf(close, Gen.Select(anyNumber, anyNumber)).Sample(
            (a, b) =>
            {
                var axis = Axis.Linear("v", [a, b]);
                Assert.InRange(axis.Ticks.Count, 2, 10);
                Assert.Distinct(axis.Ticks.Select(tick => tick.Label));
                Assert.All([a, b, .. axis.Ticks.Select(tick => tick.Value)], value => Assert.InRange(axis.ShareOf(value), 0, 1));
            },
            iter: 5_000);
    }

    [Fact]
    public void A_logarithmic_axis_spaces_powers_of_ten_evenly()
    {
        var axis = Axis.Logarithmic("v", 1e-4, 100);

        Assert.Equal(["0.0001", "0.001", "0.01", "0.1", "1", "10", "100"], axis.Ticks.Select(tick => tick.Label));
        Assert.Equal(0.5, axis.ShareOf(0.1), 9);
    }
}
