namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>Looks for a feasible point: near the centre of the box first, and then from random places.</summary>
internal sealed class StartSearch(Variable[] variables, LinearConstraint[] constraints)
{
    private const int Attempts = 100;

    /// <summary>The last point tried, and a constraint that it breaks if none was feasible.</summary>
    public (Point Point, LinearConstraint? Broken) Find()
    {
        var (random, projection) = (new RandomStream(0), new Projection(variables, constraints));
        for (var attempt = 0; ; attempt++)
        {
            double[] x = [.. variables.Select(variable => variable.FromUnit(attempt == 0 ? 0.5 : random.NextDouble()))];
            x = Broken(x) is null ? x : projection.Nearest(x, refuge: null);
            if (Broken(x) is null || attempt == Attempts - 1)
            {
                return (Point.Owning(x), Broken(x));
            }
        }
    }

    private LinearConstraint? Broken(double[] x) => Array.Find(constraints, constraint => constraint.Violation(x) != 0);
}
