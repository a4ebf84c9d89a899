using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using Function = System.Func<double, double, double>;

namespace ExpensiveOptBench.Runner.Tests.Arithmetic;

public sealed class PortableMathTests
{
    private static readonly Dictionary<string, (Function Ours, Function Platform)> Twins = new()
    {
        ["Exp"] = Unary(PortableMath.Exp, Math.Exp),
        ["Exp2"] = Unary(PortableMath.Exp2, double.Exp2),
        ["Log"] = Unary(PortableMath.Log, Math.Log),
        ["Log2"] = Unary(PortableMath.Log2, Math.Log2),
        ["Log10"] = Unary(PortableMath.Log10, Math.Log10),
        ["Sin"] = Unary(PortableMath.Sin, Math.Sin),
        ["Cos"] = Unary(PortableMath.Cos, Math.Cos),
        ["SinPi"] = Unary(PortableMath.SinPi, double.SinPi),
        ["CosPi"] = Unary(PortableMath.CosPi, double.CosPi),
        ["Sinh"] = Unary(PortableMath.Sinh, Math.Sinh),
        ["Asinh"] = Unary(PortableMath.Asinh, Math.Asinh),
        ["Pow"] = (PortableMath.Pow, Math.Pow),
        ["Hypot"] = (PortableMath.Hypot, double.Hypot),
    };

    private static readonly double[] Edges =
        [.. new[] { 0, 0.5, 1, 2, 3, 1e4, 1e305, double.PositiveInfinity, double.NaN }.SelectMany(x => new[] { x, -x })];

    public static TheoryData<string> Functions => [.. Twins.Keys];

    [Theory]
    [MemberData(nameof(Functions))]
    public void Values_are_nearly_the_correctly_rounded_ones(string function) => Assert.All(Reference.Of(function), row =>
    {
        // A subnormal result is rounded twice, and so is a hypotenuse.
        var allowed = function == "Hypot" || double.IsSubnormal(row.Nearest) ? 0.9 : 0.55;
        Assert.InRange(row.UlpsTo(Twins[function].Ours(row.Arguments[0], row.Arguments[^1])), 0, allowed);
    });

    // These points reach every row of every table. The platform's own error is up to a few units.
    [Theory]
    [MemberData(nameof(Functions))]
    public void Values_agree_with_the_platforms(string function)
    {
        var (random, (ours, platform)) = (new RandomStream(1), Twins[function]);
        for (var i = 0; i < 5000; i++)
        {
            var (x, y) = (random.NextDouble(0, 8), random.NextDouble(-40, 40));
            Assert.Equal(platform(x, y), ours(x, y), 4 * Reference.Ulp(platform(x, y)));
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Zeros_infinities_and_NaN_come_where_the_platform_gives_them(string function)
    {
        var (ours, platform) = Twins[function];
        static string Kind(double x) => double.IsNaN(x) ? "NaN"
            : (double.IsNegative(x) ? "-" : "+") + (x == 0 ? "zero" : double.IsInfinity(x) ? "infinity" : "finite");

        Assert.All(
            Edges.SelectMany(_ => Edges, (x, y) => (x, y)),
            at => Assert.Equal(Kind(platform(at.x, at.y)), Kind(ours(at.x, at.y))));
    }

    [Fact]
    public void Results_that_a_double_can_hold_are_exact()
    {
        Assert.Equal((1, 0, 1, 5), (PortableMath.Exp(0), PortableMath.Log(1), PortableMath.Cos(0), PortableMath.Hypot(3, -4)));
        Assert.Equal((0, -1, 0), (PortableMath.SinPi(7), PortableMath.CosPi(7), PortableMath.CosPi(2.5)));
        Assert.Equal((27, 0.1), (PortableMath.Pow(81, 0.75), PortableMath.Pow(0.1, 1)));
        Assert.Equal((0.1, 0.7), (PortableMath.Lerp(0.1, 0.7, 0), PortableMath.Lerp(0.1, 0.7, 1)));
        for (var n = -1074; n <= 1023; n++)
        {
            var power = Math.ScaleB(1, n);
            Assert.Equal((power, power, n), (PortableMath.Exp2(n), PortableMath.Pow(2, n), PortableMath.Log2(power)));
        }

        for (var x = -30; x <= 30; x++)
        {
            for (var n = 0; n <= 10; n++)
            {
                Assert.Equal((double)BigInteger.Pow(x, n), PortableMath.Pow(x, n));
            }
        }
    }

    [Fact]
    public void Powers_of_ten_are_those_that_a_user_would_type()
    {
        for (var n = -22; n <= 22; n++)
        {
            var power = double.Parse($"1e{n}", CultureInfo.InvariantCulture);
            Assert.Equal((power, n), (PortableMath.Pow(10, n), PortableMath.Log10(power)));
        }
    }

    [Fact]
    public void Exp_overflows_and_underflows_no_sooner_than_it_must()
    {
        Assert.Equal(1.7976931348622732e308, PortableMath.Exp(709.782712893384));
        Assert.Equal(double.PositiveInfinity, PortableMath.Exp(709.7827128933841));
        Assert.Equal((double.Epsilon, 0), (PortableMath.Exp(-745.13), PortableMath.Exp(-745.14)));
    }

    [Fact]
    public void Lanes_and_pairs_have_the_bits_of_single_calls()
    {
        var random = new RandomStream(2);
        double Draw() => random.NextInt(20) switch
        {
            0 => Edges[random.NextInt(Edges.Length)],
            1 => random.NextDouble(-750, 750),
            2 => AnyDouble(random),
            _ => random.NextDouble(0, 3),
        };

        for (var i = 0; i < 5000; i++)
        {
            var x = Vector256.Create(Draw(), Draw(), Draw(), Draw());
            for (var lane = 0; lane < 4; lane++)
            {
                Assert.Equal(PortableMath.Exp(x[lane]), PortableMath.Exp(x)[lane]);
                Assert.Equal(PortableMath.Log(x[lane]), PortableMath.Log(x)[lane]);
            }

            Assert.Equal((PortableMath.Sin(x[0]), PortableMath.Cos(x[0])), PortableMath.SinCos(x[0]));
        }
    }

    [Fact]
    public void Sums_of_every_length_hold_each_term_once()
    {
        for (var n = 0; n < 70; n++)
        {
            double[] x = [.. Enumerable.Range(1, n).Select(i => (double)i)];
            Assert.Equal((n * (n + 1) / 2, n * (n + 1) * ((2 * n) + 1) / 6), (PortableMath.Sum(x), PortableMath.Dot(x, x)));
        }

        Assert.Throws<ArgumentException>(() => PortableMath.Dot([1, 2], [1]));
    }

    // Stored studies replay only while these bits stay. A failure on one machine alone means that it computes differently.
    [Fact]
    public void The_bits_are_the_same_on_every_machine()
    {
        var (random, checksum) = (new RandomStream(3), 0UL);
        void Add(double value) => checksum = BitOperations.RotateLeft(checksum * 0x9E3779B97F4A7C15, 29)
            ^ BitConverter.DoubleToUInt64Bits(double.IsNaN(value) ? double.NaN : value);

        for (var i = 0; i < 4000; i++)
        {
            var (x, y) = (i % 4 == 0 ? AnyDouble(random) : random.NextDouble(-2, 12), random.NextDouble(-9, 9));
            foreach (var name in Twins.Keys.Order(StringComparer.Ordinal))
            {
                Add(Twins[name].Ours(x, y));
            }

            double[] terms = [.. Enumerable.Range(0, i % 50).Select(_ => random.NextNormal())];
            Add(PortableMath.Sum(terms));
            Add(PortableMath.Dot(terms, terms));
            Add(PortableMath.Lerp(x, y, random.NextDouble()));
            Add(PortableDistributions.StudentTail(1 + i, y));
            Add(PortableDistributions.GammaCdf(10 + y, x));
        }

        Assert.Equal(5433332992930169780UL, checksum);
    }

    private static double AnyDouble(RandomStream random) => BitConverter.UInt64BitsToDouble(random.NextUInt64());

    private static (Function, Function) Unary(Func<double, double> ours, Func<double, double> platform) =>
        ((x, _) => ours(x), (x, _) => platform(x));
}
