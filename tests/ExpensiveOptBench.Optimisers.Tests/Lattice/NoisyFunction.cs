using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>A function with normal noise that common random numbers do not cancel, and perhaps an exact cheap model.</summary>
internal sealed class NoisyFunction(Space space, Func<Point, double> mean, double noiseSd, Func<Point, double>? low = null)
    : IProblem, IExactMean
{
    public ProblemInfo Info { get; } = new(space)
    {
        Fidelities = [Fidelity.High with { IsDeterministic = noiseSd == 0 }, .. low is null ? [] : new[] { Cheap }],
    };

    private static Fidelity Cheap => new("low", 0.001m) { IsDeterministic = true };

    public static Space Integers(int dimension, int max, params LinearConstraint[] constraints) =>
        new(Enumerable.Range(0, dimension).Select(j => Variable.Integer($"x{j}", 0, max)), constraints);

    public Outcome Mean(Point point) => mean(point);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
        fidelity == Cheap ? low!(point) : mean(point) + (noiseSd * streams[point.ToString()].NextNormal());

    /// <summary>The true values of the final recommendations of so many seeded runs.</summary>
    public double[] Values(Func<OptimiserContext, IOptimiser> create, decimal budget, int repeats) =>
        [.. Enumerable.Range(0, repeats).Select(seed => Trial.Run(this, create, budget, seed).Assess(this))];
}
