using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 1 to 5, which can be solved one variable at a time.</summary>
internal static class Separable
{
    public static Landscape Sphere(Instance instance)
    {
        var optimum = instance.Location();
        return new(optimum, x => Squares(x.Minus(optimum)));
    }

    public static Landscape Ellipsoid(Instance instance)
    {
        var (optimum, weights) = (instance.Location(), instance.Weights(1e6));
        return new(optimum, x => Squares(x.Minus(optimum).Oscillate(), weights));
    }

    public static Landscape Rastrigin(Instance instance)
    {
        var (optimum, stretches) = (instance.Location(), instance.Stretches(10));
        return new(optimum, x => RastriginSum(x.Minus(optimum).Oscillate().Skew(0.2).Scale(stretches)));
    }

    public static Landscape BuecheRastrigin(Instance instance)
    {
        double[] optimum = [.. instance.Location().Select((v, i) => i % 2 == 0 ? Math.Abs(v) : v)];
        var stretches = instance.Stretches(10);
        return new(optimum, Gap, Penalty: 100);

        double Gap(ReadOnlySpan<double> x)
        {
            var z = x.Minus(optimum).Oscillate().Scale(stretches);
            for (var i = 0; i < z.Length; i += 2)
            {
                z[i] *= z[i] > 0 ? 10 : 1;
            }

            return RastriginSum(z);
        }
    }

    public static Landscape LinearSlope(Instance instance)
    {
        var (corner, slopes) = (Array.ConvertAll(instance.Location(), v => Landscape.Bound * Math.Sign(v)), instance.Weights(10));
        return new(corner, Gap);

        double Gap(ReadOnlySpan<double> x)
        {
            var sum = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                sum += slopes[i] * Math.Max(0, Landscape.Bound - (Math.Sign(corner[i]) * x[i]));
            }

            return sum;
        }
    }
}
