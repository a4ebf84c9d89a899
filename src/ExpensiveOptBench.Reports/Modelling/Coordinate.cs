using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Modelling;

/// <summary>A variable over the range in which a search has tried it, and its basis functions.</summary>
internal sealed class Coordinate
{
    private const int HighestDegree = 8;
    private const int MostChoices = 50;

    private readonly ProblemEntry problem;

    public Coordinate(ProblemEntry problem, int index, IEnumerable<double[]> points)
    {
        (this.problem, Index) = (problem, index);
        Tried = [.. points.Where(IsActive).Select(x => x[index]).Distinct().Order()];
    }

    public int Index { get; }

    public VariableEntry Variable => problem.Variables[Index];

    /// <summary>Its different values, in rising order.</summary>
    public double[] Tried { get; }

    public bool IsCategorical => Variable.Type == "categorical";

    public bool IsLogarithmic => Variable.Scale == "log" && Tried is [> 0, ..];

    /// <summary>How many basis functions it has.</summary>
    public int Size => Tried.Length < 2 ? 0
        : IsCategorical ? Math.Min(Tried.Length == 2 && Variable.When is null ? 1 : Tried.Length, MostChoices)
        : Math.Min(Tried.Length - 1, HighestDegree);

    public bool IsActive(double[] x) => Variable.When is null || problem.IsActive(Index, x);

    /// <summary>
    /// Basis function <paramref name="k"/>, from 1: a Legendre polynomial, or the indicator of a choice. All are 0 where the
    /// variable does not apply.
    /// </summary>
    public double Basis(int k, double[] x)
    {
        if (!IsActive(x))
        {
            return 0;
        }

        if (IsCategorical)
        {
            return x[Index] == Tried[k - 1] ? 1 : 0;
        }

        var u = Math.Clamp((2 * ShareOf(x[Index])) - 1, -1, 1);
        var (before, current) = (1.0, u);
        for (var n = 1; n < k; n++)
        {
            (before, current) = (current, ((((2 * n) + 1) * u * current) - (n * before)) / (n + 1));
        }

        return current;
    }

    /// <summary>Where a value lies in the range that was tried, from 0 to 1.</summary>
    public double ShareOf(double value) => (Warp(value) - Warp(Tried[0])) / (Warp(Tried[^1]) - Warp(Tried[0]));

    /// <summary>Values at these shares of its range, or the ones that were tried if it has only a few.</summary>
    public double[] Levels(IReadOnlyList<double> shares)
    {
        if (IsCategorical || (Variable is not { Type: "continuous", Step: null } && Tried.Length <= shares.Count))
        {
            return [.. Tried.Take(MostChoices)];
        }

        var (low, high) = (Warp(Tried[0]), Warp(Tried[^1]));
        return [.. shares.Select(share => Unwarp(PortableMath.Lerp(low, high, share)))];
    }

    // Halving keeps the difference of two huge values finite.
    private double Warp(double value) => IsLogarithmic ? PortableMath.Log(value) : value / 2;

    private double Unwarp(double warped) => IsLogarithmic ? PortableMath.Exp(warped) : 2 * warped;
}
