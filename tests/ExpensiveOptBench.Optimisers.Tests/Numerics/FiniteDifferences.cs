using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Tests;

internal static class FiniteDifferences
{
    /// <summary>Asserts that the gradient which a function reports is that of its values.</summary>
    public static void Confirm(Differentiable function, double[] x)
    {
        const double Step = 1e-6;
        var (gradient, ignored) = (new double[x.Length], new double[x.Length]);
        function(x, gradient);
        Assert.Contains(gradient, slope => slope != 0);
        for (var j = 0; j < x.Length; j++)
        {
            double[] above = [.. x], below = [.. x];
            (above[j], below[j]) = (x[j] + Step, x[j] - Step);
            var slope = (function(above, ignored) - function(below, ignored)) / (2 * Step);
            Assert.Equal(slope, gradient[j], 1e-5 * (1 + Math.Abs(slope)));
        }
    }
}
