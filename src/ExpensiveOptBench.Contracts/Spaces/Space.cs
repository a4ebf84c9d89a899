using ExpensiveOptBench.Contracts.Spaces;
using static System.FormattableString;

namespace ExpensiveOptBench.Contracts;

/// <summary>The points that may be simulated, and the chores that every optimiser needs done on them. Immutable.</summary>
public sealed class Space
{
    private const int RejectionTries = 12;

    private readonly Variable[] variables;
    private readonly LinearConstraint[] constraints;
    private readonly Projection projection;
    private readonly Lazy<FeasibleWalk> walk;

    /// <summary>A box, cut by any linear constraints.</summary>
    /// <param name="variables">The variables, in the order of a point's values.</param>
    /// <param name="constraints">Constraints known in advance.</param>
    /// <param name="start">A feasible point; by default one near the centre of the box.</param>
    /// <exception cref="InputException">The parts do not fit together, or no feasible point was found.</exception>
    public Space(IEnumerable<Variable> variables, IEnumerable<LinearConstraint>? constraints = null, Point? start = null)
    {
        this.variables = [.. variables];
        this.constraints = [.. constraints ?? []];
        CheckParts();
        projection = new Projection(this.variables, this.constraints);
        Start = start ?? FindStart();
        if (WhyInfeasible(Start) is { } reason)
        {
            throw new InputException($"The start point is not feasible: {reason}.");
        }

        walk = new(() => new FeasibleWalk(this.variables, this.constraints));
    }

    /// <summary>The variables, in the order of a point's values.</summary>
    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The constraints known in advance. A request that breaks one fails the run.</summary>
    public IReadOnlyList<LinearConstraint> Constraints => constraints;

    /// <summary>The number of variables, constants included.</summary>
    public int Dimension => variables.Length;

    /// <summary>A feasible point, for methods that need somewhere to begin.</summary>
    public Point Start { get; }

    /// <summary>Whether <paramref name="x"/> may be requested.</summary>
    public bool IsFeasible(ReadOnlySpan<double> x) => x.Length == Dimension && FirstOutOfBounds(x) < 0 && FirstBroken(x) is null;

    /// <summary>What keeps a point from being feasible, naming the variable or constraint; null if nothing does.</summary>
    public string? WhyInfeasible(Point point) =>
        WhyOutOfBounds(point)
        ?? (
            FirstBroken(point.Span) is { } broken
                ? Invariant($"constraint \"{broken.Name}\" is broken by {broken.Violation(point.Span):G6}")
                : null);

    /// <summary>As <see cref="WhyInfeasible"/>, but for the variables alone.</summary>
    public string? WhyOutOfBounds(Point point)
    {
        if (point.Count != Dimension)
        {
            return Invariant($"it has {point.Count} values for {Dimension} variables");
        }

        var j = FirstOutOfBounds(point.Span);
        if (j < 0)
        {
            return null;
        }

        var (variable, kind) = (variables[j], variables[j].IsDiscrete ? "a whole number" : "a number");
        return Invariant($"\"{variable.Name}\" is {point[j]}, but must be {kind} from {variable.Min} to {variable.Max}");
    }

    /// <summary>
    /// A feasible point, uniform on each variable's scale. Where little of the box is feasible it is the end of a random walk,
    /// and so close to uniform.
    /// </summary>
    public Point Sample(RandomStream random)
    {
        var x = new double[Dimension];
        for (var attempt = 0; attempt < RejectionTries; attempt++)
        {
            for (var j = 0; j < x.Length; j++)
            {
                x[j] = variables[j].FromUnit(random.NextDouble());
            }

            if (FirstBroken(x) is null)
            {
                return Point.Owning(x);
            }
        }

        return Repair(walk.Value.From(Start, random));
    }

    /// <summary>
    /// A feasible point near <paramref name="x"/>; the same point if it is feasible. NaN takes the start's value.
    /// </summary>
    public Point Repair(ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Dimension, nameof(x));
        var repaired = new double[Dimension];
        for (var j = 0; j < repaired.Length; j++)
        {
            repaired[j] = variables[j].Nearest(double.IsNaN(x[j]) ? Start[j] : x[j]);
        }

        return Point.Owning(FirstBroken(repaired) is null ? repaired : projection.Nearest(repaired, Start));
    }

    /// <summary>The point's position in the unit cube.</summary>
    public double[] ToUnit(Point point)
    {
        var unit = new double[Dimension];
        for (var j = 0; j < unit.Length; j++)
        {
            unit[j] = variables[j].ToUnit(point[j]);
        }

        return unit;
    }

    /// <summary>The feasible point at, or else near, a position in the unit cube.</summary>
    public Point FromUnit(ReadOnlySpan<double> unit)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(unit.Length, Dimension, nameof(unit));
        var x = Dimension <= 256 ? stackalloc double[Dimension] : new double[Dimension];
        for (var j = 0; j < x.Length; j++)
        {
            x[j] = variables[j].FromUnit(unit[j]);
        }

        return Repair(x);
    }

    private int FirstOutOfBounds(ReadOnlySpan<double> x)
    {
        for (var j = 0; j < variables.Length; j++)
        {
            if (!variables[j].Allows(x[j]))
            {
                return j;
            }
        }

        return -1;
    }

    private LinearConstraint? FirstBroken(ReadOnlySpan<double> x)
    {
        foreach (var constraint in constraints)
        {
            if (constraint.Violation(x) != 0)
            {
                return constraint;
            }
        }

        return null;
    }

    private void CheckParts()
    {
        if (variables.Length == 0)
        {
            throw new InputException("There are no variables. Declare at least one.");
        }

        if (variables.CountBy(variable => variable.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"Two variables are called \"{twice}\". Rename one.");
        }

        if (constraints.FirstOrDefault(constraint => constraint.Row.Length != Dimension) is { } misfit)
        {
            throw new InputException(
                Invariant($"Constraint \"{misfit.Name}\" needs one coefficient for each of the {Dimension} variables."));
        }
    }

    private Point FindStart()
    {
        var random = new RandomStream(0);
        double[] x = [];
        for (var attempt = 0; attempt < 100; attempt++)
        {
            x = [.. variables.Select(variable => variable.FromUnit(attempt == 0 ? 0.5 : random.NextDouble()))];
            x = FirstBroken(x) is null ? x : projection.Nearest(x, refuge: null);
            if (FirstBroken(x) is null)
            {
                return Point.Owning(x);
            }
        }

        throw new InputException(
            "No feasible point was found: "
                + $"constraint \"{FirstBroken(x)!.Name}\" cannot be met together with the bounds and the "
                + "other constraints. Loosen it, or give a feasible start.");
    }
}
