using ExpensiveOptBench.Numerics.Search;

namespace ExpensiveOptBench.Numerics;

/// <summary>
/// Local minimisation of a cheap, smooth function of features over the feasible points of a space. Numbers move by L-BFGS, under
/// an augmented Lagrangian if there are linear constraints; then whole numbers and categories move a step at a time.
/// </summary>
public sealed class SpaceMinimiser
{
    private const int MultiplierRounds = 3;
    private const int MovesTried = 8;

    // How far, in the unit cube, the start's slope could push a point through a constraint before any multiplier is known.
    private const double Give = 0.01;

    private readonly FeatureMap map;
    private readonly Variable[] variables;
    private readonly ConstraintPenalty? penalty;
    private readonly double[] lower, upper, features, gradient;
    private readonly int[] discrete;
    private (double[] Lower, double[] Upper)? box;

    /// <summary>A minimiser for the space of <paramref name="map"/>.</summary>
    public SpaceMinimiser(FeatureMap map)
    {
        var n = map.Dimension;
        (this.map, variables) = (map, [.. map.Space.Variables]);
        (lower, upper, features, gradient) = (new double[n], new double[n], new double[n], new double[n]);
        penalty = map.Space.Constraints.Count > 0 ? new(map) : null;
        discrete = [.. Enumerable.Range(0, variables.Length).Where(j => variables[j].IsDiscrete && !variables[j].IsConstant)];
    }

    /// <summary>The most calls of the function in each stage of a minimisation.</summary>
    public int MaxEvaluations { get; init; } = 50;

    /// <summary>L-BFGS stops when a step gains no more than this, in the function's own units.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>A feasible point no worse than the feasible <paramref name="start"/>, and the function's value there.</summary>
    public (Point Point, double Value) Minimise(Differentiable function, Point start) => Minimise(function, start, null);

    /// <summary>
    /// The same, with numbers kept to a box of features. A start, or the repair of a linear constraint, may lie outside it.
    /// </summary>
    public (Point Point, double Value) Minimise(Differentiable function, Point start, (double[] Lower, double[] Upper)? within)
    {
        box = within;
        var best = (Point: start, Value: At(function, start));
        var relaxed = Relax(function, start);
        var value = At(function, relaxed);
        best = value < best.Value ? (relaxed, value) : best;
        for (var calls = 0; discrete.Length > 0 && calls < MaxEvaluations;)
        {
            var before = best.Point;
            At(function, before);
            foreach (var neighbour in Neighbours(before).Take(MovesTried))
            {
                (value, calls) = (At(function, neighbour), calls + 1);
                if (value < best.Value)
                {
                    best = (neighbour, value);
                    break;
                }
            }

            calls = ReferenceEquals(before, best.Point) ? MaxEvaluations : calls + 1;
        }

        return best;
    }

    private double At(Differentiable function, Point point)
    {
        map.Encode(point, features);
        return function(features, gradient);
    }

    // Expects the features and gradient of the start.
    private Point Relax(Differentiable function, Point start)
    {
        for (var j = 0; j < variables.Length; j++)
        {
            var (variable, own) = (variables[j], map.FeaturesOf(j));
            for (var k = own.Start.Value; k < own.End.Value; k++)
            {
                (lower[k], upper[k]) = variable.Kind == VariableKind.Categorical || !map.Space.IsActive(j, start.Span)
                    ? (features[k], features[k])
                    : box is var (from, to) ? (Math.Min(from[k], features[k]), Math.Max(to[k], features[k]))
                    : (variable.ToUnit(variable.Min), variable.ToUnit(variable.Max));
            }
        }

        var search = new BoundedLbfgs(lower, upper) { MaxEvaluations = MaxEvaluations, Tolerance = Tolerance };
        if (penalty is null)
        {
            search.Minimise(function, features);
            return map.Decode(features);
        }

        penalty.Begin(start, Math.Sqrt(Vectors.Dot(gradient, gradient)) / Give);
        search.FirstStep = 2 * Give;
        for (var round = 0; round == 0 || (round < MultiplierRounds && penalty.Tighten(features)); round++)
        {
            search.Minimise((x, slopes) => function(x, slopes) + penalty.Add(x, slopes), features);
            search.MaxEvaluations = MaxEvaluations / 2;
        }

        return map.Decode(features);
    }

    // Most promising first, by the gradient. A move that a constraint blocks is paired with the best one that makes room for it.
    private IEnumerable<Point> Neighbours(Point point)
    {
        var moves = RankedMoves(point);
        var x = point.ToArray();
        foreach (var move in moves.Take(2 * MovesTried))
        {
            x[move.Variable] = move.Value;
            var partner = map.Space.IsFeasible(x) ? move : moves.Find(other => other.Variable != move.Variable && Fits(x, other));
            if (partner is not null)
            {
                x[partner.Variable] = partner.Value;
                yield return Point.Of(x);
            }

            point.Span.CopyTo(x);
        }
    }

    private bool Fits(double[] x, Move move)
    {
        var before = x[move.Variable];
        x[move.Variable] = move.Value;
        var fits = map.Space.IsFeasible(x);
        x[move.Variable] = before;
        return fits;
    }

    private List<Move> RankedMoves(Point point)
    {
        var moves = new List<Move>();
        foreach (var j in discrete.Where(j => map.Space.IsActive(j, point.Span)))
        {
            var (variable, first, now) = (variables[j], map.FeaturesOf(j).Start.Value, point[j]);
            var isCategory = variable.Kind == VariableKind.Categorical;
            var (from, to) = isCategory ? (0, variable.Max) : (Math.Max(now - 1, variable.Min), Math.Min(now + 1, variable.Max));
            for (var value = from; value <= to; value++)
            {
                var change = isCategory
                    ? gradient[first + (int)value] - gradient[first + (int)now]
                    : gradient[first] * (variable.ToUnit(value) - variable.ToUnit(now));
                if (value != now && (isCategory || IsInBox(first, variable.ToUnit(value))))
                {
                    moves.Add(new(j, value, change));
                }
            }
        }

        return [.. moves.OrderBy(move => move.Change)];
    }

    private bool IsInBox(int feature, double value) =>
        box is not var (from, to) || (value >= from[feature] && value <= to[feature]);

    private sealed record Move(int Variable, double Value, double Change);
}
