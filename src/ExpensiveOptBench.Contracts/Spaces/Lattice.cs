namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A space seen as a grid, for methods made for integers. A node holds one level per variable, counted from 0. A discrete
/// variable has a level for each value; other levels are evenly spaced on the variable's scale, and include both bounds.
/// </summary>
public sealed class Lattice
{
    private readonly int[] levels;
    private readonly Variable[] variables;

    /// <summary>Lays a grid over <paramref name="space"/>.</summary>
    /// <param name="space">The space.</param>
    /// <param name="continuousLevels">The levels of each continuous variable.</param>
    /// <param name="integerLevels">An integer variable with more values than this is thinned to so many.</param>
    public Lattice(Space space, int continuousLevels = 101, int integerLevels = 1_000_000_001)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(continuousLevels, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(integerLevels, 2);
        Space = space;
        variables = [.. space.Indexed.Variables];
        levels =
        [
            .. variables.Select(variable =>
                variable switch
                {
                    { IsConstant: true } => 1,
                    { Kind: VariableKind.Continuous } => continuousLevels,
                    { Kind: VariableKind.Categorical } => variable.Choices.Count,
                    _ => (int)Math.Min(variable.Max - variable.Min + 1, integerLevels),
                }),
        ];
    }

    /// <summary>The space that the grid covers.</summary>
    public Space Space { get; }

    /// <summary>The number of levels of each variable.</summary>
    public IReadOnlyList<int> Levels => levels;

    /// <summary>The number of nodes, feasible or not.</summary>
    public double Size => levels.Aggregate(1.0, (size, count) => size * count);

    /// <summary>The point at a node. It may break a constraint: ask <see cref="IsFeasible"/>.</summary>
    public Point ToPoint(ReadOnlySpan<int> node) => Space.ToValues(IndicesAt(node));

    /// <summary>Whether the node is on the grid and meets the constraints.</summary>
    public bool IsFeasible(ReadOnlySpan<int> node)
    {
        for (var j = 0; j < levels.Length; j++)
        {
            if (node[j] < 0 || node[j] >= levels[j])
            {
                return false;
            }
        }

        return Space.Constraints.Count == 0 || Violation(node) == 0;
    }

    /// <summary>
    /// A feasible node near a feasible point; null if none was found, as when an equality passes between nodes.
    /// </summary>
    public int[]? Nearest(Point point)
    {
        var (node, x) = (new int[levels.Length], Space.ToIndices(point));
        for (var j = 0; j < node.Length; j++)
        {
            var variable = variables[j];
            var level = HasEveryValue(j) ? x[j] - variable.Min : variable.ToUnit(x[j]) * (levels[j] - 1);
            node[j] = (int)Math.Clamp(Math.Round(level), 0, levels[j] - 1);
        }

        for (var move = 0; !IsFeasible(node); move++)
        {
            if (move > 4 * node.Length || !StepTowardsFeasible(node))
            {
                return null;
            }
        }

        return node;
    }

    private Point IndicesAt(ReadOnlySpan<int> node)
    {
        var x = new double[levels.Length];
        for (var j = 0; j < x.Length; j++)
        {
            var variable = variables[j];
            x[j] = HasEveryValue(j) ? variable.Min + node[j] : variable.FromUnit(node[j] / (levels[j] - 1.0));
        }

        return Point.Owning(x);
    }

    private bool HasEveryValue(int j) =>
        levels[j] == 1 || (variables[j].IsDiscrete && levels[j] > variables[j].Max - variables[j].Min);

    private bool StepTowardsFeasible(int[] node)
    {
        (double Violation, int Index, int Level) best = (Violation(node), -1, 0);
        for (var j = 0; j < node.Length; j++)
        {
            var level = node[j];
            for (node[j] = Math.Max(level - 1, 0); node[j] <= Math.Min(level + 1, levels[j] - 1); node[j]++)
            {
                var violation = Violation(node);
                best = violation < best.Violation ? (violation, j, node[j]) : best;
            }

            node[j] = level;
        }

        if (best.Index >= 0)
        {
            node[best.Index] = best.Level;
        }

        return best.Index >= 0;
    }

    private double Violation(ReadOnlySpan<int> node)
    {
        var point = IndicesAt(node);
        return Space.Indexed.Constraints.Sum(constraint => constraint.Violation(point.Span));
    }
}
