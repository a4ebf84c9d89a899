namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>Arithmetic on positions and steps. No argument is changed.</summary>
internal static class Coordinates
{
    public static double[] Plus(this double[] x, double[] step, double times = 1)
    {
        double[] sum = [.. x];
        Vectors.Axpy(times, step, sum);
        return sum;
    }

    public static double[] Minus(this double[] x, double[] y) => x.Plus(y, -1);

    public static double[] Times(this double[] x, double factor) => new double[x.Length].Plus(x, factor);

    public static double Norm(this double[] x) => Math.Sqrt(Vectors.Dot(x, x));

    public static double DistanceTo(this double[] x, double[] y) => Math.Sqrt(Vectors.SquaredDistance(x, y));

    public static double[] Axis(int dimension, int j)
    {
        var axis = new double[dimension];
        axis[j] = 1;
        return axis;
    }

    public static double[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    public static double[] Centroid(IReadOnlyList<double[]> positions)
    {
        var sum = new double[positions[0].Length];
        foreach (var position in positions)
        {
            Vectors.Axpy(1.0 / positions.Count, position, sum);
        }

        return sum;
    }
}
