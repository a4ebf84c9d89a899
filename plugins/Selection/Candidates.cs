namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>Turns a space into the finite list of alternatives that selection procedures need.</summary>
internal static class Candidates
{
    private const int MostNodesScanned = 20_000;
    private const int DrawsPerCandidate = 3;

    /// <summary>
    /// Every feasible point, if there are at most <paramref name="listLimit"/>. Otherwise the start and distinct uniform draws,
    /// up to <paramref name="sampleSize"/> in all.
    /// </summary>
    public static Point[] Of(Space space, int listLimit, int sampleSize, RandomStream random)
    {
        var all = Enumerate(space, Math.Max(listLimit, MostNodesScanned));
        if (all?.Length <= listLimit)
        {
            return all;
        }

        random.Shuffle<Point>(all);
        var draws = all ?? Enumerable.Range(0, DrawsPerCandidate * sampleSize).Select(_ => space.Sample(random));
        return [.. draws.Prepend(space.Start).Distinct().Take(Math.Max(sampleSize, 1))];
    }

    /// <summary>Every feasible point; null if there are more than <paramref name="listLimit"/>.</summary>
    public static Point[]? All(Space space, int listLimit) =>
        Enumerate(space, Math.Max(listLimit, MostNodesScanned)) is { } all && all.Length <= listLimit ? all : null;

    private static Point[]? Enumerate(Space space, int mostNodes)
    {
        var lattice = new Contracts.Lattice(space);
        if (lattice.Size > mostNodes || space.Variables.Any(variable => !variable.IsDiscrete && !variable.IsConstant))
        {
            return null;
        }

        return [.. Enumerable.Range(0, (int)lattice.Size).Select(PointAt).Where(point => space.IsFeasible(point.Span))];

        Point PointAt(int index)
        {
            var node = new int[space.Dimension];
            for (var j = node.Length - 1; j >= 0; j--)
            {
                (index, node[j]) = Math.DivRem(index, lattice.Levels[j]);
            }

            return lattice.ToPoint(node);
        }
    }
}
