using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 6 to 9. COCO also scales Rosenbrock's, but only beyond 64 dimensions.</summary>
internal static class ModeratelyConditioned
{
    public static Landscape AttractiveSector(Instance instance)
    {
        var (optimum, conditioning) = (instance.Location(), instance.Conditioning(10));
        return new(optimum, Gap);

        double Gap(ReadOnlySpan<double> x)
        {
            var z = x.Minus(optimum).Through(conditioning);
            for (var i = 0; i < z.Length; i++)
            {
                z[i] *= z[i] * optimum[i] > 0 ? 100 : 1;
            }

            return PortableMath.Pow(Transforms.Oscillate(Squares(z)), 0.9);
        }
    }

    public static Landscape StepEllipsoid(Instance instance)
    {
        var (optimum, weights) = (instance.Location(), instance.Weights(100));
        var (inner, outer) = (instance.Inner().ScaleRows(instance.Stretches(10)), instance.Outer());
        return new(optimum, Gap, Penalty: 1);

        double Gap(ReadOnlySpan<double> x)
        {
            var z = x.Minus(optimum).Through(inner);
            var slopeOfLastStep = Math.Abs(z[0]) / 1e4;
            foreach (ref var v in z.AsSpan())
            {
                v = Math.Abs(v) > 0.5 ? Transforms.Round(v) : Transforms.Round(10 * v) / 10;
            }

            return 0.1 * Math.Max(slopeOfLastStep, Squares(z.Through(outer), weights));
        }
    }

    public static Landscape Rosenbrock(Instance instance)
    {
        var optimum = Array.ConvertAll(instance.Location(), v => 0.75 * v);
        return new(optimum, x => RosenbrockSum(x.Minus(optimum).Plus(1)));
    }

    public static Landscape RotatedRosenbrock(Instance instance) => AboutOrigin(instance, RosenbrockSum);

    /// <summary>A formula that is least at (1, 1, ...), moved half way to the origin and then rotated about it.</summary>
    public static Landscape AboutOrigin(Instance instance, Func<ReadOnlySpan<double>, double> formula)
    {
        var rotation = instance.Inner();
        var optimum = new double[instance.Dimension].Plus(0.5).Through(rotation.Transposed());
        return new(optimum, x => formula(rotation.Times(x).Plus(0.5)));
    }
}
