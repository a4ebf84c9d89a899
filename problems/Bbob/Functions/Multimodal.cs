using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 15 to 19, whose many minima follow a trend towards the best.</summary>
internal static class Multimodal
{
    private const int Harmonics = 12;

    public static Landscape Rastrigin(Instance instance)
    {
        var (optimum, rotation, conditioning) = (instance.Location(), instance.Outer(), instance.Conditioning(10));
        return new(optimum, x => RastriginSum(x.Minus(optimum).Through(rotation).Oscillate().Skew(0.2).Through(conditioning)));
    }

    public static Landscape Weierstrass(Instance instance)
    {
        var (optimum, rotation, conditioning) = (instance.Location(), instance.Outer(), instance.Conditioning(0.01));
        var least = Waves(0);
        return new(optimum, Gap, Penalty: 10.0 / instance.Dimension);

        double Gap(ReadOnlySpan<double> x)
        {
            var sum = 0.0;
            foreach (var v in x.Minus(optimum).Through(rotation).Oscillate().Through(conditioning))
            {
                sum += Waves(v);
            }

            var excess = (sum / x.Length) - least;
            return 10 * excess * excess * excess;
        }
    }

    public static Landscape Schaffer(Instance instance, double condition)
    {
        var (optimum, outer) = (instance.Location(), instance.Outer());
        var inner = instance.Inner().ScaleRows(instance.Stretches(condition));
        return new(optimum, Gap, Penalty: 10);

        double Gap(ReadOnlySpan<double> x)
        {
            var (z, sum) = (x.Minus(optimum).Through(outer).Skew(0.5).Through(inner), 0.0);
            for (var i = 1; i < z.Length; i++)
            {
                var pair = Square(z[i - 1]) + Square(z[i]);
                sum += Math.Sqrt(Math.Sqrt(pair)) * (1 + Square(PortableMath.Sin(50 * PortableMath.Pow(pair, 0.1))));
            }

            return Square(sum / (z.Length - 1));
        }
    }

    public static Landscape GriewankRosenbrock(Instance instance, double height) =>
        ModeratelyConditioned.AboutOrigin(instance, z =>
        {
            var sum = 0.0;
            for (var i = 1; i < z.Length; i++)
            {
                var term = RosenbrockTerm(z[i - 1], z[i]);
                sum += (term / 4000) - PortableMath.Cos(term);
            }

            return height + (height * sum / (z.Length - 1));
        });

    private static double Waves(double v)
    {
        var (sum, amplitude, frequency) = (0.0, 1.0, 2.0);
        for (var k = 0; k < Harmonics; k++)
        {
            sum += amplitude * PortableMath.CosPi(frequency * (v + 0.5));
            (amplitude, frequency) = (amplitude / 2, frequency * 3);
        }

        return sum;
    }
}
