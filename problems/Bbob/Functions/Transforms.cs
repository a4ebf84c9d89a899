namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>
/// The steps that turn a point into the argument of a plain formula (Hansen, Finck, Ros and Auger 2009). Those that take an
/// array change it in place, and return it so that they can be chained.
/// </summary>
internal static class Transforms
{
    /// <summary>Halves go up, where <see cref="Math.Round(double)"/> would take them to the even number.</summary>
    public static double Round(double v) => Math.Floor(v + 0.5);

    public static double[] Minus(this ReadOnlySpan<double> x, double[] origin)
    {
        var z = new double[origin.Length];
        for (var i = 0; i < z.Length; i++)
        {
            z[i] = x[i] - origin[i];
        }

        return z;
    }

    public static double[] Through(this double[] z, Matrix matrix) => matrix.Times(z);

    public static double[] Plus(this double[] z, double shift)
    {
        foreach (ref var v in z.AsSpan())
        {
            v += shift;
        }

        return z;
    }

    public static double[] Scale(this double[] z, double[] factors)
    {
        for (var i = 0; i < z.Length; i++)
        {
            z[i] *= factors[i];
        }

        return z;
    }

    /// <summary>T_osz, which adds smooth ripples of up to a tenth at every scale.</summary>
    public static double Oscillate(double v)
    {
        if (v == 0)
        {
            return 0;
        }

        var h = 10 * PortableMath.Log(Math.Abs(v));
        var (first, second) = v > 0 ? (1, 0.79) : (0.55, 0.31);
        return v * PortableMath.Exp(0.049 * (PortableMath.Sin(first * h) + PortableMath.Sin(second * h)));
    }

    public static double[] Oscillate(this double[] z)
    {
        foreach (ref var v in z.AsSpan())
        {
            v = Oscillate(v);
        }

        return z;
    }

    /// <summary>T_asy, which steepens the positive side of each axis, and the later axes most.</summary>
    public static double[] Skew(this double[] z, double beta)
    {
        for (var i = 1; i < z.Length; i++)
        {
            if (z[i] > 0)
            {
                z[i] = PortableMath.Pow(z[i], 1 + (beta * i / (z.Length - 1) * Math.Sqrt(z[i])));
            }
        }

        return z;
    }
}
