namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>The sums that several functions share.</summary>
internal static class Formulas
{
    public static double Square(double v) => v * v;

    public static double Squares(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        foreach (var v in z)
        {
            sum += v * v;
        }

        return sum;
    }

    public static double Squares(ReadOnlySpan<double> z, double[] weights)
    {
        var sum = 0.0;
        for (var i = 0; i < z.Length; i++)
        {
            sum += weights[i] * z[i] * z[i];
        }

        return sum;
    }

    /// <summary>The squared distance from the box that reaches <paramref name="bound"/> on each side of 0.</summary>
    public static double Outside(ReadOnlySpan<double> z, double bound)
    {
        var sum = 0.0;
        foreach (var v in z)
        {
            sum += Math.Abs(v) > bound ? Square(Math.Abs(v) - bound) : 0;
        }

        return sum;
    }

    /// <summary>The part of Rastrigin's function that puts a well at each whole point.</summary>
    public static double Wells(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        foreach (var v in z)
        {
            sum += PortableMath.CosPi(2 * v);
        }

        return 10 * (z.Length - sum);
    }

    public static double RastriginSum(ReadOnlySpan<double> z) => Wells(z) + Squares(z);

    public static double RosenbrockTerm(double v, double next) => (100 * Square((v * v) - next)) + Square(v - 1);

    public static double RosenbrockSum(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var i = 1; i < z.Length; i++)
        {
            sum += RosenbrockTerm(z[i - 1], z[i]);
        }

        return sum;
    }
}
