using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>The deterministic optimisation in section 4 of Burgess (2024), and the best plan in whole lots near its answer.</summary>
internal sealed class Planner(County county, Func<double[], double> objective)
{
    private readonly CareOptions options = county.Options;
    private readonly int years = county.Options.BuildYears;

    /// <summary>The best values of the variables when they may be fractions.</summary>
    public double[] Continuous()
    {
        // Each variable is measured in the most that the money could buy, and each limit in its largest term.
        var money = options.Money * options.Scale;
        var units = Vector<double>.Build.Dense(2 * years, j => money / options.Lot / (j < years ? options.HomeCost * (years - j) : options.BedCost));
        List<(Vector<double> Row, double Limit)> limits =
        [
            .. Matrix<double>.Build.DenseIdentity(units.Count).EnumerateRows().Select(row => (-row, 0.0)),
            .. county.Space.Constraints.Select(constraint => AtMost(constraint, units)),
        ];
        var size = Math.Max(objective(new double[units.Count]), 1e-9);
        var method = new BarrierMethod(
            x => objective([.. x.PointwiseMultiply(units)]) / size,
            Matrix<double>.Build.DenseOfRowVectors(limits.Select(limit => limit.Row)),
            Vector<double>.Build.DenseOfEnumerable(limits.Select(limit => limit.Limit)));
        var inside = Vector<double>.Build.Dense(units.Count, j => j < years + options.PeakYear ? 0.25 / years : 0.1 / (years * years));
        return [.. method.From(inside).PointwiseMultiply(units)];
    }

    /// <summary>
    /// Rounds a plan and improves it by local search. One building step costs as much as many beds, so every trial of the steps
    /// has its beds chosen afresh.
    /// </summary>
    public double[] InWholeLots(double[] continuous)
    {
        double[] rounded = [.. continuous.Select((value, j) => j < years ? Math.Floor(value) : Math.Round(value))];
        return Descend(WithBestBeds(rounded)!, plan => Neighbours(plan, 0).Select(WithBestBeds).OfType<double[]>());
    }

    private static (Vector<double> Row, double Limit) AtMost(LinearConstraint constraint, Vector<double> units)
    {
        var row = Vector<double>.Build.DenseOfEnumerable(constraint.Coefficients).PointwiseMultiply(units);
        var size = row.AbsoluteMaximum();
        return double.IsFinite(constraint.Upper) ? (row / size, constraint.Upper / size) : (-row / size, -constraint.Lower / size);
    }

    /// <summary>Keeps the building steps, cuts the beds to the money that is left, and then improves them.</summary>
    private double[]? WithBestBeds(double[] plan)
    {
        double[] x = [.. plan[..years], .. new double[years]];
        if (!county.Space.IsFeasible(x))
        {
            return null;
        }

        double[] room = [.. county.Space.Constraints.Take(years).Select(
            spending => Math.Max(0, Math.Floor(((spending.Upper - spending.Sum(x)) / (options.BedCost * options.Lot)) + 1e-11)))];
        double wanted = 0, open = 0;
        for (var year = 1; year <= years; year++)
        {
            wanted += county.Direction(year) * plan[years + year - 1];
            var next = Math.Clamp(wanted, 0, room[Math.Max(year, options.PeakYear) - 1]);
            (x[years + year - 1], open) = (Math.Abs(next - open), next);
        }

        return Descend(x, current => Neighbours(current, years).Where(neighbour => county.Space.IsFeasible(neighbour)));
    }

    /// <summary>The plans that differ by one lot in one or two of a block of variables: the building steps, or the beds.</summary>
    private IEnumerable<double[]> Neighbours(double[] plan, int block)
    {
        var moves = Enumerable.Range(block, years).SelectMany(j => new[] { (Variable: j, By: 1), (Variable: j, By: -1) }).ToList();
        return from first in moves
               from second in moves.Where(move => move.Variable > first.Variable).Prepend(first with { By = 0 })
               select plan.Select((value, j) => value + (j == first.Variable ? first.By : j == second.Variable ? second.By : 0)).ToArray();
    }

    private double[] Descend(double[] plan, Func<double[], IEnumerable<double[]>> neighbours)
    {
        while (neighbours(plan).MinBy(objective) is { } best && objective(best) < objective(plan) * (1 - 1e-12))
        {
            plan = best;
        }

        return plan;
    }
}
