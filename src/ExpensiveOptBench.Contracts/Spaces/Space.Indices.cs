using ExpensiveOptBench.Contracts.Spaces;

namespace ExpensiveOptBench.Contracts;

// A problem's points hold values, and an optimiser's hold indices. All that needs a grid is done in the optimiser's space.
public sealed partial class Space
{
    /// <summary>
    /// The space that optimisers are given, in which each stepped or ordinal variable is a plain integer that counts its values
    /// from 0. It is this very space if no variable has steps, an order, a start or a condition.
    /// </summary>
    public Space Indexed { get; }

    /// <summary>The point of <see cref="Indexed"/> that stands for a point of this space.</summary>
    public Point ToIndices(Point values) => Indexed == this ? values : Point.Owning(IndicesOf(values.Span));

    /// <summary>The point of this space that a point within the bounds of <see cref="Indexed"/> stands for.</summary>
    public Point ToValues(Point indices) =>
        Indexed == this ? indices : Point.Owning([.. indices.Select((index, j) => variables[j].ToValue(index))]);

    /// <summary>
    /// A constraint on values as one on indices. Columns beyond the space's variables, as a planning model has, are kept.
    /// </summary>
    /// <exception cref="InputException">It weighs an ordinal variable whose values are not evenly spaced numbers.</exception>
    public LinearConstraint ToIndices(LinearConstraint constraint)
    {
        double[] row = [.. constraint.Row];
        var (offset, size) = (0.0, 0.0);
        var counted = variables.Index().Where(v => row[v.Index] != 0 && (v.Item.IsOrdinal || v.Item.Step is not null));
        foreach (var (j, variable) in counted)
        {
            var spacing = variable.Levels?.Spacing ?? throw new InputException(
                $"Constraint \"{constraint.Name}\" weighs \"{variable.Name}\", whose values are not evenly spaced numbers. "
                    + "Give it a step instead, or have the simulator report the sum as an output, and limit that.");
            (offset, size) = (offset + (row[j] * variable.Min), size + Math.Abs(row[j] * variable.Min));
            row[j] *= spacing;
        }

        // Where the least values just meet a bound, the indices are all 0 and leave no room for the offset's rounding.
        double Shifted(double bound) => Math.Abs(bound - offset) <= 1e-13 * size ? 0 : bound - offset;
        return new(constraint.Name, row, Shifted(constraint.Lower), Shifted(constraint.Upper));
    }

    private double[] IndicesOf(ReadOnlySpan<double> values)
    {
        var indices = new double[Dimension];
        for (var j = 0; j < indices.Length; j++)
        {
            indices[j] = variables[j].ToIndex(values[j]);
        }

        return indices;
    }

    private Space Index(Point? start)
    {
        if (start is not null && WhyOutOfBounds(start) is { } reason)
        {
            throw InfeasibleStart(reason);
        }

        Variable[] plain = [.. variables.Select((variable, j) => variable.Indexed(ConditionsOf(j).Select(Checked)))];
        LinearConstraint[] rows = [.. constraints.Select(Unconditional).Select(ToIndices)];
        return new(plain, rows, start is null ? CompleteStart(plain, rows) : Point.Owning(IndicesOf(start.Span)));
    }

    private StatedCondition Checked(Condition condition) =>
        new(variables[condition.Parent].Name, [.. condition.Values.Select(variables[condition.Parent].ToIndex)], [], true);

    // Whether an absent variable counts as 0 or as its resting value is for the user to say, in the simulator.
    private LinearConstraint Unconditional(LinearConstraint constraint) =>
        variables.Where((_, j) => constraint.Row[j] != 0 && ConditionsOf(j).Count > 0).FirstOrDefault() is { } conditional
            ? throw new InputException(
                $"Constraint \"{constraint.Name}\" weighs \"{conditional.Name}\", which has no value unless its condition holds. "
                    + "Drop the condition, or have the simulator report the sum as an output, and limit that.")
            : constraint;

    private Point? CompleteStart(Variable[] plain, LinearConstraint[] rows)
    {
        if (Array.TrueForAll(variables, variable => variable.Start is null))
        {
            return null;
        }

        var pinned = variables.Select((variable, j) => variable.Start is { } value
            ? Variable.Continuous(variable.Name, variable.ToIndex(value), variable.ToIndex(value))
            : plain[j]);
        var (point, broken) = new StartSearch([.. pinned], rows).Find();
        return broken is null
            ? point
            : throw InfeasibleStart(
                $"no point with those start values was found to meet constraint \"{broken.Name}\". Change them, or loosen it");
    }
}
