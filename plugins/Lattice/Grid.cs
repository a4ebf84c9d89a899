namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>A space's lattice without its constants, and the moves on it that keep to the linear constraints.</summary>
internal sealed class Grid
{
    private readonly Contracts.Lattice lattice, box;
    private readonly int[] variables;

    // An equality on a continuous variable passes between the nodes, so each node then stands for its repaired point.
    private readonly bool repairsNodes;

    public Grid(Space space, int continuousLevels)
    {
        (lattice, box) = (new(space, continuousLevels), new(new Space(space.Variables), continuousLevels));
        variables = [.. Enumerable.Range(0, space.Dimension).Where(j => lattice.Levels[j] > 1)];
        Levels = [.. variables.Select(j => lattice.Levels[j])];
        repairsNodes = lattice.Nearest(space.Start) is null || space.Constraints.Any(IsContinuousEquality);
        Start = Snap(space.Start);
    }

    /// <summary>The number of levels on each axis, at least two.</summary>
    public int[] Levels { get; }

    public int Dimension => Levels.Length;

    /// <summary>A feasible node at or near the space's start.</summary>
    public int[] Start { get; }

    private Space Space => lattice.Space;

    private Contracts.Lattice Usable => repairsNodes ? box : lattice;

    /// <summary>The feasible point that a feasible node stands for.</summary>
    public Point ToPoint(int[] node)
    {
        var point = lattice.ToPoint(Widen(node));
        return repairsNodes ? Space.Repair(point.Span) : point;
    }

    public bool IsFeasible(int[] node) => Usable.IsFeasible(Widen(node));

    /// <summary>A feasible node near a position, which is measured in levels and may lie anywhere.</summary>
    public int[] Nearest(IEnumerable<double> position)
    {
        int[] node = [.. position.Select((level, j) => (int)Math.Clamp(Math.Round(level), 0, Levels[j] - 1))];
        return IsFeasible(node) ? node : Snap(Space.Repair(lattice.ToPoint(Widen(node)).Span));
    }

    /// <summary>A feasible node near a feasible point.</summary>
    public int[] Snap(Point point) => Usable.Nearest(point) is { } node ? Narrow(node) : Start;

    /// <summary>A feasible node, close to uniformly drawn.</summary>
    public int[] Sample(RandomStream random) => Snap(Space.Sample(random));

    /// <summary>The levels that make up a share of each axis, and at least one.</summary>
    public int[] Strides(double share) => [.. Levels.Select(count => Math.Max(1, (int)(share * (count - 1))))];

    /// <summary>The node so many levels along an axis, feasible or not.</summary>
    public static int[] Step(int[] node, int axis, int levels)
    {
        int[] moved = [.. node];
        moved[axis] += levels;
        return moved;
    }

    /// <summary>
    /// The node a step along an axis, or as far as the bound. If a constraint blocks it, a random other axis makes room, since
    /// on a binding limit the only gains are exchanges. Null if there is no such node.
    /// </summary>
    public int[]? Neighbour(int[] node, int axis, int levels, RandomStream random)
    {
        var moved = Step(node, axis, Math.Clamp(levels, -node[axis], Levels[axis] - 1 - node[axis]));
        if (moved[axis] == node[axis])
        {
            return null;
        }

        if (IsFeasible(moved))
        {
            return moved;
        }

        int[] partners = [.. Enumerable.Range(0, Dimension).Where(other => other != axis)];
        random.Shuffle<int>(partners);
        return partners.Select(partner => MakeRoom(moved, partner)).FirstOrDefault(mended => mended is not null);
    }

    /// <summary>The feasible node that differs from a blocked one on one axis alone, and by least.</summary>
    private int[]? MakeRoom(int[] blocked, int axis)
    {
        var (x, j) = (lattice.ToPoint(Widen(blocked)).ToArray(), variables[axis]);
        var broken = Space.Constraints.First(constraint => constraint.Violation(x) != 0);
        if (broken.Coefficients[j] == 0)
        {
            return null;
        }

        var sum = broken.Sum(x);
        var target = x[j] + ((Math.Clamp(sum, broken.Lower, broken.Upper) - sum) / broken.Coefficients[j]);
        var sign = Math.Sign(target - x[j]);
        var (near, far) = (0, sign > 0 ? Levels[axis] - 1 - blocked[axis] : blocked[axis]);

        // Levels need not be evenly spaced, so the first one past the target is found by bisection.
        while (far - near > 1)
        {
            var middle = near + ((far - near) / 2);
            var isPast = sign * (lattice.ToPoint(Widen(Step(blocked, axis, sign * middle)))[j] - target) >= 0;
            (near, far) = isPast ? (near, middle) : (middle, far);
        }

        var mended = Step(blocked, axis, sign * far);
        return IsFeasible(mended) ? mended : null;
    }

    private bool IsContinuousEquality(LinearConstraint constraint) =>
        constraint.Lower == constraint.Upper
        && variables.Any(j => constraint.Coefficients[j] != 0 && !Space.Variables[j].IsDiscrete);

    private int[] Narrow(int[] full) => [.. variables.Select(j => full[j])];

    private int[] Widen(int[] node)
    {
        var full = new int[Space.Dimension];
        for (var axis = 0; axis < node.Length; axis++)
        {
            full[variables[axis]] = node[axis];
        }

        return full;
    }
}
