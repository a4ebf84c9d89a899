namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>Moves a point of the box into the constraints, measuring distance in shares of each variable's range.</summary>
internal sealed class Projection
{
    private const int Sweeps = 200;

    private readonly Variable[] variables;
    private readonly LinearConstraint[] constraints;
    private readonly double[] squaredRanges;
    private readonly double[] squaredNorms;

    public Projection(Variable[] variables, LinearConstraint[] constraints)
    {
        (this.variables, this.constraints) = (variables, constraints);
        squaredRanges = [.. variables.Select(variable => PortableMath.Pow(variable.Max - variable.Min, 2))];
        squaredNorms = [.. constraints.Select(c => c.Row.Select((a, j) => a == 0 ? 0 : a * a * squaredRanges[j]).Sum())];
    }

    /// <summary>A point near <paramref name="x"/>, which is sure to be feasible only if a feasible refuge is given.</summary>
    public double[] Nearest(double[] x, Point? refuge)
    {
        var relaxed = Project(x);
        var nearest = Round(relaxed);
        if (Mend(nearest, relaxed) || refuge is null)
        {
            return nearest;
        }

        for (var share = 1.0 / 256; share < 1; share *= 2)
        {
            double[] between = [.. relaxed.Select((value, j) => value + (share * (refuge[j] - value)))];
            nearest = Round(between);
            if (Mend(nearest, between))
            {
                return nearest;
            }
        }

        return refuge.ToArray();
    }

    private double[] Round(double[] x) => [.. x.Select((value, j) => variables[j].Nearest(value))];

    // Hildreth's method: coordinate ascent on one multiplier per constraint, with the box kept by clipping.
    private double[] Project(double[] target)
    {
        double[] free = [.. target],
            x = [.. target];
        var multipliers = new double[constraints.Length];
        var moved = double.PositiveInfinity;
        for (var sweep = 0; sweep < Sweeps && moved > 1e-14; sweep++)
        {
            moved = 0;
            for (var i = 0; i < constraints.Length; i++)
            {
                var (constraint, norm) = (constraints[i], squaredNorms[i]);
                var released = constraint.Sum(x) + (multipliers[i] * norm);
                var change =
                    norm == 0
                        ? 0
                        : ((released - Math.Clamp(released, constraint.Lower, constraint.Upper)) / norm) - multipliers[i];
                if (change == 0 || !double.IsFinite(change))
                {
                    continue;
                }

                multipliers[i] += change;
                moved += change * change * norm;
                for (var j = 0; j < x.Length; j++)
                {
                    free[j] -= constraint.Row[j] == 0 ? 0 : change * constraint.Row[j] * squaredRanges[j];
                    x[j] = Math.Clamp(free[j], variables[j].Min, variables[j].Max);
                }
            }
        }

        return x;
    }

    // Rounding, or a projection cut short, can leave constraints slightly broken. Change one variable at a time, choosing
    // the change that mends most and, among equals, strays least from the unrounded point.
    private bool Mend(double[] x, double[] relaxed)
    {
        var violation = Violation(x);
        for (var move = 0; violation > 0 && move < 20 + (2 * x.Length); move++)
        {
            (double Violation, double Stray, int Index, double Value) best = (violation, double.NegativeInfinity, -1, 0);
            foreach (var constraint in constraints.Where(constraint => constraint.Violation(x) > 0))
            {
                var sum = constraint.Sum(x);
                var shortfall = Math.Clamp(sum, constraint.Lower, constraint.Upper) - sum;
                for (var j = 0; j < x.Length; j++)
                {
                    if (constraint.Row[j] == 0 || variables[j].IsConstant)
                    {
                        continue;
                    }

                    var (before, step) = (x[j], shortfall / constraint.Row[j]);
                    x[j] = variables[j].Nearest(before + (variables[j].IsDiscrete ? WholeStep(step, move) : step));
                    var stray = (PortableMath.Pow(x[j] - relaxed[j], 2) - PortableMath.Pow(before - relaxed[j], 2))
                        / squaredRanges[j];
                    var candidate = (Violation(x), stray, j, x[j]);
                    best = candidate.CompareTo(best) < 0 ? candidate : best;
                    x[j] = before;
                }
            }

            if (best.Index < 0)
            {
                break;
            }

            (x[best.Index], violation) = (best.Value, best.Violation);
        }

        return violation == 0;
    }

    // Single steps spread a rounding error over the variables; if that has not sufficed, the error is larger than rounding.
    private double WholeStep(double step, int move) =>
        Math.CopySign(move < variables.Length ? 1 : Math.Ceiling(Math.Abs(step)), step);

    private double Violation(double[] x)
    {
        var total = 0.0;
        for (var i = 0; i < constraints.Length; i++)
        {
            var violation = constraints[i].Violation(x);
            total += squaredNorms[i] is > 0 and < double.PositiveInfinity ? violation / Math.Sqrt(squaredNorms[i]) : violation;
        }

        return total;
    }
}
