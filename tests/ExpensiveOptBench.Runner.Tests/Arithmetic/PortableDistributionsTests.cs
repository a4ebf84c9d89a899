using static ExpensiveOptBench.Contracts.PortableDistributions;

namespace ExpensiveOptBench.Runner.Tests.Arithmetic;

public sealed class PortableDistributionsTests
{
    [Theory]
    [InlineData("StudentTail")]
    [InlineData("BinomialCdf")]
    [InlineData("GammaCdf")]
    public void Chances_keep_the_digits_that_are_promised(string function) => Assert.All(Reference.Of(function), row =>
    {
        var x = row.Arguments;
        var chance = function switch
        {
            "StudentTail" => StudentTail((int)x[0], x[1]),
            "BinomialCdf" => BinomialCdf((int)x[0], x[1], (int)x[2]),
            _ => GammaCdf(x[0], x[1]),
        };

        Assert.Equal(row.Nearest, chance, row.Nearest * 1e-14 * Math.Max(x[0], 100));
    });

    [Theory]
    [InlineData(0.999)]
    [InlineData(0.05)]
    [InlineData(1e-12)]
    public void Critical_values_match_the_closed_forms_for_one_and_two_degrees_of_freedom(double level)
    {
        Assert.Equal(1, StudentCritical(1, level) * Math.Tan(Math.PI * level / 2), 1e-11);
        Assert.Equal(1, StudentCritical(2, level) * Math.Sqrt(level * (2 - level) / 2) / (1 - level), 1e-11);
    }

    [Fact]
    public void The_ends_of_each_range_are_exact()
    {
        Assert.Equal((1, 0), (StudentTail(5, 0), StudentTail(5, double.NegativeInfinity)));
        Assert.Equal(double.NaN, StudentTail(5, double.NaN));
        Assert.Equal((0, double.PositiveInfinity), (StudentCritical(5, 1), StudentCritical(5, 0)));
        Assert.Equal((0, 1), (BinomialCdf(9, 0.5, -1), BinomialCdf(9, 0.5, 9)));
        Assert.Equal((1, 0), (BinomialCdf(9, 0, 0), BinomialCdf(9, 1, 8)));
        Assert.Equal((0, 1, double.NaN), (GammaCdf(2, -1), GammaCdf(2, double.PositiveInfinity), GammaCdf(2, double.NaN)));
    }

    [Fact]
    public void Impossible_parameters_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => StudentTail(0, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => StudentCritical(5, 1.5));
        Assert.Throws<ArgumentOutOfRangeException>(() => BinomialCdf(5, double.NaN, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => GammaCdf(0, 1));
    }
}
