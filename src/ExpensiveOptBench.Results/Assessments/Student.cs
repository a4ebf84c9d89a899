using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>Student's t distribution, two-sided. MathNet's own quantile loses its digits far out in the tail.</summary>
internal static class Student
{
    private static readonly ConcurrentDictionary<(int Freedom, double Level), double> Criticals = new();

    /// <summary>The chance of a statistic at least this far from 0.</summary>
    public static double Tail(int freedom, double t) =>
        SpecialFunctions.BetaRegularized(freedom / 2.0, 0.5, freedom / (freedom + (t * t)));

    /// <summary>The statistic whose <see cref="Tail"/> is <paramref name="level"/>.</summary>
    public static double Critical(int freedom, double level) => Criticals.GetOrAdd((freedom, level), static key =>
        Math.Exp(Bisection.FindRoot(log => (Tail(key.Freedom, Math.Exp(log)) / key.Level) - 1, -10, 40, 1e-9, 200)));
}
