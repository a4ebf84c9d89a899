using ExpensiveOptBench.Contracts.Spaces;
using static System.FormattableString;

namespace ExpensiveOptBench.Contracts;

/// <summary>The points that may be simulated, and the chores that every optimiser needs done on them. Immutable.</summary>
public sealed partial class Space
{
    private const int RejectionTries = 12;

    private readonly Variable[] variables;
    private readonly LinearConstraint[] constraints;
    private readonly Hierarchy hierarchy;
    private readonly Projection projection;
    private readonly Lazy<FeasibleWalk> walk;

    /// <summary>A box, cut by any linear constraints.</summary>
    /// <param name="variables">The variables, in the order of a point's values.</param>
    /// <param name="constraints">Constraints known in advance.</param>
    /// <param name="start">
    /// A feasible point. By default each variable takes its own start, or else a value near the centre of the box.
    /// </param>
    /// <exception cref="InputException">The parts do not fit together, or no feasible point was found.</exception>
    public Space(IEnumerable<Variable> variables, IEnumerable<LinearConstraint>? constraints = null, Point? start = null)
    {
        this.variables = [.. variables];
        this.constraints = [.. constraints ?? []];
        CheckParts();
        projection = new Projection(this.variables, this.constraints);
        hierarchy = new(this.variables);
        Indexed = Array.TrueForAll(this.variables, variable => variable.IsPlain) ? this : Index(start);
        Start = start ?? (Indexed == this ? FindStart() : ToValues(Indexed.Start));
        if (WhyInfeasible(Start) is { } reason)
        {
            throw InfeasibleStart(reason);
        }

        for (var j = 0; j < Dimension; j++)
        {
            this.variables[j] = ConditionsOf(j).Count > 0 ? this.variables[j].RestingAt(Start[j]) : this.variables[j];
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

    /// <summary>Whether any variable matters only for some values of another.</summary>
    public bool HasConditions => hierarchy.HasConditions;

    /// <summary>The conditions of the variable at a position, which must all hold for it to be active.</summary>
    public IReadOnlyList<Condition> ConditionsOf(int variable) => hierarchy.Of(variable);

    /// <summary>Whether a variable matters at <paramref name="x"/>: its conditions hold, and so do its parents'.</summary>
    public bool IsActive(int variable, ReadOnlySpan<double> x) => hierarchy.IsActive(variable, x);

    /// <summary>
    /// The point with each inactive variable at its resting value, which is its value in <see cref="Start"/>. A space made from
    /// this one's variables keeps those values, whatever its own start. Points with one canonical form have one outcome.
    /// </summary>
    public Point Canonical(Point point) => HasConditions
        ? Point.Owning([.. point.Select((value, j) => IsActive(j, point.Span) ? value : variables[j].Rest!.Value)])
        : point;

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
        return j < 0 ? null : variables[j].Complaint(point[j]);
    }

    /// <summary>
    /// A feasible point, uniform on each variable's scale. Where little of the box is feasible it is the end of a random walk,
    /// and so close to uniform.
    /// </summary>
    public Point Sample(RandomStream random)
    {
        if (Indexed != this)
        {
            return ToValues(Indexed.Sample(random));
        }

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
        if (Indexed != this)
        {
            return ToValues(Indexed.Repair(IndicesOf(x)));
        }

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

    private static InputException InfeasibleStart(string reason) => new($"The start point is not feasible: {reason}.");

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
        // One space decides for both, so that rounding cannot make a point feasible in only one of them.
        var coordinates = Indexed == this || constraints.Length == 0 ? x : IndicesOf(x);
        for (var i = 0; i < constraints.Length; i++)
        {
            if (Indexed.constraints[i].Violation(coordinates) != 0)
            {
                return constraints[i];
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
        var (point, broken) = new StartSearch(variables, constraints).Find();
        return broken is null
            ? point
            : throw new InputException(
                $"No feasible point was found: constraint \"{broken.Name}\" cannot be met together with the bounds and the "
                    + "other constraints. Loosen it, or give a feasible start.");
    }
}
