namespace ExpensiveOptBench.Problems.Operations;

/// <summary>
/// The logarithm of the gamma function and its derivative, good to 1e-11 for x from 1e-30 to 1e3. Both take an asymptotic series
/// at x + 8 and come back by the recurrence. The shift is the same for every x, so that no branch depends on a random number.
/// </summary>
internal static class GammaFunction
{
    private const int Shift = 8;
    private const double LogRootTwoPi = 0.918938533204672742;

    public static double Log(double x)
    {
        // Pairs the factors of x (x + 1) ... (x + 7) from the outside in.
        var (outer, z) = (x * (x + 7), x + Shift);
        var rising = outer * (outer + 6) * ((outer + 10) * (outer + 12));
        var (inverse, u) = (1 / z, 1 / (z * z));
        var series = inverse * ((1.0 / 12) - (u * ((1.0 / 360) - (u * ((1.0 / 1260) - (u * (1.0 / 1680)))))));
        return ((z - 0.5) * PortableMath.Log(z)) - z + LogRootTwoPi + series - PortableMath.Log(rising);
    }

    public static double Digamma(double x)
    {
        var (z, steps) = (x + Shift, 0.0);
        for (var step = 0; step < Shift; step++)
        {
            steps += 1 / (x + step);
        }

        var u = 1 / (z * z);
        var series = u * ((1.0 / 12) - (u * ((1.0 / 120) - (u * ((1.0 / 252) - (u * (1.0 / 240)))))));
        return PortableMath.Log(z) - (0.5 / z) - series - steps;
    }
}
