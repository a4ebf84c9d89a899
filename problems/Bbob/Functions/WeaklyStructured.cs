using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 20, 23 and 24, whose many minima say little of where the best lies.</summary>
internal static class WeaklyStructured
{
    public static Landscape Schwefel(Instance instance)
    {
        // COCO's formula and the optimum that it records differ in their last digit.
        const double centre = 4.2096874637, recorded = 4.2096874633, depth = 418.9828872724339;
        var signs = Array.ConvertAll(instance.Uniforms(instance.Dimension), u => u < 0.5 ? -1.0 : 1.0);
        var stretches = instance.Stretches(10);
        return new(Array.ConvertAll(signs, sign => sign * recorded / 2), Gap);

        double Gap(ReadOnlySpan<double> x)
        {
            var (z, previous, sum) = (new double[x.Length], 0.0, 0.0);
            for (var i = 0; i < z.Length; i++)
            {
                var offCentre = (2 * signs[i] * x[i]) - centre;
                z[i] = 100 * ((stretches[i] * (offCentre + (0.25 * previous))) + centre);
                sum += z[i] * PortableMath.Sin(Math.Sqrt(Math.Abs(z[i])));
                previous = offCentre;
            }

            return 0.01 * (Outside(z, 500) + depth - (sum / z.Length));
        }
    }

    public static Landscape Katsuura(Instance instance)
    {
        var (optimum, conditioning) = (instance.Location(), instance.Conditioning(100));
        var (height, power) = (10 / Square(instance.Dimension), 10 / PortableMath.Pow(instance.Dimension, 1.2));
        return new(optimum, Gap, Penalty: 1);

        double Gap(ReadOnlySpan<double> x)
        {
            var (z, product) = (x.Minus(optimum).Through(conditioning), 1.0);
            for (var i = 0; i < z.Length; i++)
            {
                product *= 1 + ((i + 1) * Sawteeth(z[i]));
            }

            return height * (PortableMath.Pow(product, power) - 1);
        }
    }

    public static Landscape Lunacek(Instance instance)
    {
        const double bestCentre = 2.5;
        var mirror = Array.ConvertAll(instance.Normals(instance.Dimension), g => g < 0 ? -2.0 : 2.0);
        var conditioning = instance.Conditioning(100);
        var decoyCurvature = 1 - (0.5 / (Math.Sqrt(instance.Dimension + 20) - 4.1));
        var decoyCentre = -Math.Sqrt((Square(bestCentre) - 1) / decoyCurvature);
        return new(Array.ConvertAll(mirror, factor => bestCentre / factor), Gap, Penalty: 1e4);

        double Gap(ReadOnlySpan<double> x)
        {
            var fromBest = x.ToArray().Scale(mirror).Plus(-bestCentre);
            var fromDecoy = x.ToArray().Scale(mirror).Plus(-decoyCentre);
            var funnel = Math.Min(Squares(fromBest), x.Length + (decoyCurvature * Squares(fromDecoy)));
            return funnel + Wells(fromBest.Through(conditioning));
        }
    }

    // The sum of the distances from v to the nearest multiples of 1/2, 1/4, ..., 2^-32.
    private static double Sawteeth(double v)
    {
        var (sum, spacing) = (0.0, 1.0);
        for (var j = 0; j < 32; j++)
        {
            (v, spacing) = (2 * v, 0.5 * spacing);
            sum += Math.Abs(v - Transforms.Round(v)) * spacing;
        }

        return sum;
    }
}
