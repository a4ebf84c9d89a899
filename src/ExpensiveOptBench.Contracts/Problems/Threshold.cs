namespace ExpensiveOptBench.Contracts;

/// <summary>A level of the objective, and the points at which an entrant must say on which side of it the mean lies.</summary>
/// <param name="Target">The level.</param>
/// <param name="Grid">The feasible points to classify.</param>
public sealed record Threshold(double Target, IReadOnlyList<Point> Grid)
{
    /// <summary>
    /// A threshold on an even grid of at most <paramref name="points"/> points, bounds included, with the last variable
    /// changing fastest. Where that would leave under four levels a variable, or no feasible node, the points are a fixed
    /// random sample instead.
    /// </summary>
    public static Threshold OnGrid(Space space, double target, int points = 10_000)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        var varying = Math.Max(1, space.Variables.Count(variable => !variable.IsConstant));
        var levels = (int)(PortableMath.Pow(points, 1.0 / varying) + 1e-9);
        var lattice = new Lattice(space, Math.Max(levels, 4), Math.Max(levels, 4));
        List<Point> grid = lattice.Size <= points ? [.. FeasibleNodes(lattice)] : [];
        var random = new RandomStream(0);
        return new(target, grid.Count > 0 ? grid : [.. Enumerable.Range(0, points).Select(_ => space.Sample(random))]);
    }

    private static IEnumerable<Point> FeasibleNodes(Lattice lattice)
    {
        var node = new int[lattice.Levels.Count];
        for (var index = 0; index < lattice.Size; index++)
        {
            for (int j = node.Length - 1, rest = index; j >= 0; j--)
            {
                (rest, node[j]) = Math.DivRem(rest, lattice.Levels[j]);
            }

            if (lattice.IsFeasible(node))
            {
                yield return lattice.ToPoint(node);
            }
        }
    }
}
