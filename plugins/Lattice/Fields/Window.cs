namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The part of a grid that one field covers: all of it, or a thinned slice through one node.</summary>
internal sealed class Window
{
    private const int MostSites = 20_000;

    // Sites times squared bandwidth, which is about the multiplications in a factorisation. It admits 125 x 125 and 15 x 15 x 15.
    private const double MostWork = 2.5e8;

    private Window(Grid grid, Box box, Func<int, int[]?> nodeAt, IEnumerable<int> sitesByPriority)
    {
        (Box, Nodes, Points) = (box, new int[box.Size][], new Point[box.Size]);
        HashSet<Point> taken = [];
        foreach (var site in sitesByPriority)
        {
            if (nodeAt(site) is { } node && grid.ToPoint(node) is var point && taken.Add(point))
            {
                (Nodes[site], Points[site]) = (node, point);
            }
        }

        OpenSites = [.. Enumerable.Range(0, box.Size).Where(site => Points[site] is not null)];
    }

    public Box Box { get; }

    /// <summary>The sites that may be simulated. The others are infeasible, or repeat the point of one of these.</summary>
    public int[] OpenSites { get; }

    /// <summary>The node of each open site.</summary>
    public int[][] Nodes { get; }

    /// <summary>The point of each open site.</summary>
    public Point[] Points { get; }

    /// <summary>The sites next to a slice's centre, open or not.</summary>
    public int[] Star { get; private init; } = [];

    /// <summary>Whether the whole grid is small enough to factor.</summary>
    public static bool CanCover(Grid grid) =>
        grid.Levels.Aggregate(1.0, (size, count) => size * count) <= MostSites
        && new Box(grid.Levels) is var box
        && (double)box.Size * box.Bandwidth * box.Bandwidth <= MostWork;

    /// <summary>The whole grid; null if it is too large to factor.</summary>
    public static Window? Whole(Grid grid)
    {
        if (!CanCover(grid))
        {
            return null;
        }

        var box = new Box(grid.Levels);
        return new(grid, box, NodeAt, Enumerable.Range(0, box.Size));

        int[]? NodeAt(int site) => box.Coordinates(site) is var node && grid.IsFeasible(node) ? node : null;
    }

    /// <summary>
    /// Up to <paramref name="reach"/> strides each way from a node, on a few axes. A site outside the bounds or the constraints
    /// stands for the nearest feasible node, so that the slice bends along a limit that binds.
    /// </summary>
    public static Window Slice(Grid grid, int[] centre, int[] axes, int[] strides, int reach)
    {
        int[] below = [.. axes.Select(j => Room(j, centre[j]))];
        var box = new Box([.. axes.Select((j, k) => below[k] + 1 + Room(j, grid.Levels[j] - 1 - centre[j]))]);
        var sites = Enumerable.Range(0, box.Size);
        return new(grid, box, NodeAt, sites.OrderBy(Distance)) { Star = [.. sites.Where(site => Distance(site) == 1)] };

        int Distance(int site) => Offsets(site).Sum(Math.Abs);

        int Room(int j, int levels) => (int)Math.Min(reach, Math.Ceiling((double)levels / strides[j]));

        int[] Offsets(int site) => [.. box.Coordinates(site).Zip(below, (level, first) => level - first)];

        int[] NodeAt(int site)
        {
            double[] position = [.. centre.Select(level => (double)level)];
            foreach (var (j, offset) in axes.Zip(Offsets(site)))
            {
                position[j] += (double)offset * strides[j];
            }

            return grid.Nearest(position);
        }
    }
}
