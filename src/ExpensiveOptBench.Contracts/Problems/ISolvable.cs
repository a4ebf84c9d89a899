namespace ExpensiveOptBench.Contracts;

/// <summary>A problem that can optimise a cheap model of itself, for <c>eob solve</c>. Optimisers never see the answer.</summary>
public interface ISolvable
{
    /// <summary>The best point under the cheap model.</summary>
    Solution Solve();
}

/// <summary>The best point under one of a problem's fidelities.</summary>
/// <param name="Point">A feasible point.</param>
/// <param name="Fidelity">The name of the fidelity that was optimised.</param>
/// <param name="Objective">The point's objective at that fidelity.</param>
public sealed record Solution(Point Point, string Fidelity, double Objective)
{
    /// <summary>The optimum when whole-number variables may take fractions, if it is known.</summary>
    public double? RelaxedObjective { get; init; }

    /// <summary>The answer in its users' terms: columns of equal length.</summary>
    public IReadOnlyList<SolutionColumn> Table { get; init; } = [];
}

/// <summary>One column of <see cref="Solution.Table"/>.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Values">One number for each row.</param>
public sealed record SolutionColumn(string Name, IReadOnlyList<double> Values);
