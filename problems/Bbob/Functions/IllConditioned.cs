using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 10 to 14, each with one narrow valley that follows no axis.</summary>
internal static class IllConditioned
{
    public static Landscape Ellipsoid(Instance instance, double condition)
    {
        var (optimum, rotation, weights) = (instance.Location(), instance.Outer(), instance.Weights(condition));
        return new(optimum, x => Squares(x.Minus(optimum).Through(rotation).Oscillate(), weights));
    }

    public static Landscape Discus(Instance instance)
    {
        var (optimum, rotation) = (instance.Location(), instance.Outer());
        double[] weights = [1e6, .. Enumerable.Repeat(1.0, instance.Dimension - 1)];
        return new(optimum, x => Squares(x.Minus(optimum).Through(rotation).Oscillate(), weights));
    }

    public static Landscape BentCigar(Instance instance)
    {
        var (optimum, rotation) = (instance.Location(Instance.OuterStream), instance.Outer());
        double[] weights = [1, .. Enumerable.Repeat(1e6, instance.Dimension - 1)];
        return new(optimum, x => Squares(x.Minus(optimum).Through(rotation).Skew(0.5).Through(rotation), weights));
    }

    public static Landscape SharpRidge(Instance instance)
    {
        var (optimum, conditioning) = (instance.Location(), instance.Conditioning(10));
        return new(optimum, Gap);

        double Gap(ReadOnlySpan<double> x)
        {
            var z = x.Minus(optimum).Through(conditioning);
            return Square(z[0]) + (100 * Math.Sqrt(Squares(z.AsSpan(1))));
        }
    }

    public static Landscape DifferentPowers(Instance instance)
    {
        var (optimum, rotation) = (instance.Location(), instance.Outer());
        return new(optimum, Gap);

        double Gap(ReadOnlySpan<double> x)
        {
            var (z, sum) = (x.Minus(optimum).Through(rotation), 0.0);
            for (var i = 0; i < z.Length; i++)
            {
                sum += PortableMath.Pow(Math.Abs(z[i]), 2 + (4.0 * i / (z.Length - 1)));
            }

            return Math.Sqrt(sum);
        }
    }
}
