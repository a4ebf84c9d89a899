using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class StatisticsTests
{
    // Expected values are from Laplace's continued fraction, in 60-digit arithmetic.
    [Theory]
    [InlineData(-2, 108.94090438997797)]
    [InlineData(0, 1)]
    [InlineData(0.5, 0.6156903441929258)]
    [InlineData(3, 0.17900115118138998)]
    [InlineData(30, 0.018795888861416754)]
    [InlineData(1e4, 5.641895807268084e-05)]
    public void Erfcx_is_right_to_fourteen_digits(double x, double expected) =>
        Assert.Equal(1, Normal.Erfcx(x) / expected, 1e-14);

    [Theory]
    [InlineData(-40, -804.6084420137539)]
    [InlineData(-3, -6.60772622151035)]
    [InlineData(1, -0.1727537790234499)]
    [InlineData(8, -6.220960574271743e-16)]
    public void The_log_of_the_distribution_function_holds_in_both_tails(double z, double expected) =>
        Assert.Equal(1, Normal.LogCdf(z) / expected, 1e-12);

    [Theory]
    [InlineData(0, -0.9189385332)]
    [InlineData(-5, -16.7443011627)]
    [InlineData(-40, -808.2985683566)]
    public void Log_h_stays_exact_where_h_underflows(double z, double expected) => Assert.Equal(expected, Normal.LogH(z), 1e-9);

    [Theory]
    [InlineData(-1)]
    [InlineData(-1e3)]
    public void The_branches_of_log_h_meet(double z) => Assert.Equal(Normal.LogH(z), Normal.LogH(Math.BitIncrement(z)), 1e-8);

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e300)]
    public void Moments_are_right_at_any_magnitude(double unit)
    {
        var moments = new RunningMoments();
        Array.ForEach([2, 4, 4, 4, 5, 5, 7, 9], value => moments.Add(value * unit));
        Assert.Equal(5, moments.Mean / unit, 1e-14);
        Assert.Equal(Math.Sqrt(32.0 / 7), moments.StandardDeviation / unit, 1e-14);
    }

    [Fact]
    public void Standardising_ignores_failures_and_survives_a_constant()
    {
        Assert.Equal(1, Standardisation.Of([1e200, double.PositiveInfinity, 2e200, double.NaN, 3e200]).Apply(3e200), 1e-14);
        Assert.Equal(0, Standardisation.Of([7, 7]).Apply(7));
        Assert.Equal(new(0, 1), Standardisation.Of([]));
    }
}
