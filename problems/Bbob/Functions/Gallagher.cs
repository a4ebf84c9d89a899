using static ExpensiveOptBench.Problems.Bbob.Formulas;

namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>Functions 21 and 22: the upper envelope of Gaussian peaks of random place and shape, turned upside down.</summary>
internal static class Gallagher
{
    private const double Summit = 10;

    public static Landscape ManyPeaks(Instance instance) => Of(instance, count: 101, width: 10, bestCondition: Math.Sqrt(1000));

    public static Landscape FewPeaks(Instance instance) => Of(instance, count: 21, width: 9.8, bestCondition: 1000);

    private static Landscape Of(Instance instance, int count, double width, double bestCondition)
    {
        var (dimension, rotation) = (instance.Dimension, instance.Inner());
        double[][] centres = [.. instance.Uniforms(count * dimension).Select(u => (width * u) - (width / 2)).Chunk(dimension)];
        centres[0] = Array.ConvertAll(centres[0], v => 0.8 * v);
        double[] conditions = [bestCondition, .. Shares(instance.Uniforms(count - 1)).Select(s => PortableMath.Pow(1000, s))];
        Peak[] peaks =
        [
            .. centres.Select((centre, p) => new Peak(
                p == 0 ? Summit : 1.1 + (8.0 * (p - 1) / (count - 2)),
                rotation.Times(centre),
                Array.ConvertAll(
                    Shares(instance.Uniforms(dimension, stream: 1000 * p)),
                    share => PortableMath.Pow(conditions[p], share - 0.5) / (2 * dimension)))),
        ];
        return new(centres[0], x => Square(Transforms.Oscillate(Summit - Envelope(peaks, rotation.Times(x)))), Penalty: 1);
    }

    // The indices in order of their values, as shares of the last index. These are not the values' ranks.
    private static double[] Shares(double[] values) =>
        [.. Enumerable.Range(0, values.Length).OrderBy(i => values[i]).Select(i => i / (values.Length - 1.0))];

    // Peaks are compared by their logarithms, so that only the highest needs an exponential.
    private static double Envelope(Peak[] peaks, double[] v)
    {
        var (highest, itsFall) = (peaks[0], peaks[0].FallTo(v));
        foreach (var peak in peaks.AsSpan(1))
        {
            var fall = peak.FallTo(v);
            if (peak.LogHeight - fall > highest.LogHeight - itsFall)
            {
                (highest, itsFall) = (peak, fall);
            }
        }

        return highest.Height * PortableMath.Exp(-itsFall);
    }

    private sealed record Peak(double Height, double[] Centre, double[] Curvatures)
    {
        public double LogHeight { get; } = PortableMath.Log(Height);

        public double FallTo(double[] v)
        {
            var sum = 0.0;
            for (var j = 0; j < v.Length; j++)
            {
                sum += Curvatures[j] * Square(v[j] - Centre[j]);
            }

            return sum;
        }
    }
}
