using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>Seeded replications of a problem, and their comparison with another simulator's.</summary>
internal static class Replications
{
    public static Outcome[] Outcomes(this IProblem problem, Point point, int count, string fidelity = "high")
    {
        var chosen = problem.Info.Fidelities.Single(candidate => candidate.Name == fidelity);
        return [.. Enumerable.Range(0, count).Select(key => problem.Simulate(point, chosen, new RandomStreams((ulong)key)))];
    }

    public static double[] Objectives(this IProblem problem, Point point, int count, string fidelity = "high") =>
        [.. problem.Outcomes(point, count, fidelity).Select(outcome => outcome.Objective)];

    public static double Once(this IProblem problem, Point point, string fidelity = "high") =>
        problem.Objectives(point, 1, fidelity)[0];

    /// <summary>Asserts that the two means lie within four combined standard errors, plus any slack.</summary>
    public static void AssertAgree(double mean, double sd, int count, double[] ours, double slack = 0) =>
        Assert.Equal(mean, ours.Mean(), (4 * Math.Sqrt((sd * sd / count) + (ours.Variance() / ours.Length))) + slack);

    public static void AssertAgree(double[] theirs, double[] ours) =>
        AssertAgree(theirs.Mean(), theirs.StandardDeviation(), theirs.Length, ours, slack: 1e-9);
}
