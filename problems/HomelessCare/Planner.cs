using MathNet.Numerics.LinearAlgebra;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The deterministic optimisation in section 4 of Burgess (2024), and the best plan in whole lots near its answer.
/// </summary>
internal sealed class Planner
{
    // Rounding is put right in a few rounds. Without limits, a flat objective could be followed lot by lot for hours.
    private const int StepRounds = 5, BedRounds = 40;

    private readonly County county;
    private readonly CareOptions options;
    private readonly Func<Plan, CostSum> fluid;
    private readonly int years;

    // The continuous search measures each variable in the most that the money could buy of it.
    private readonly Vector<double> units;

    public Planner(County county, Func<Plan, CostSum> fluid)
    {
        (this.county, this.fluid, options, years) = (county, fluid, county.Options, county.Options.BuildYears);
        double Price(int j) => options.Lot * (j < years ? options.HomeCost * (years - j) : options.BedCost);
        units = Vector<double>.Build.Dense(2 * years, j => options.Money * options.Scale / Price(j));
    }

    /// <summary>
    /// The best variables when they may be fractions, and when they may not. An empty bed adds nothing to the objective, which
    /// can make a second valley in a rich county; so the search also starts from the optimum of a convex form that counts them.
    /// </summary>
    public (double[] Continuous, double[] Whole) Solve()
    {
        var nothing = Vector<double>.Build.Dense(2 * years);
        var inside =
            Vector<double>.Build.Dense(2 * years, j => j < years + options.PeakYear ? 0.25 / years : 0.1 / years / years);
        var convex = Barrier(CountingEmptyBeds).From(inside, 1e-2);
        Vector<double>[] found = [nothing, Barrier(Objective).From(inside, 1e-2), Barrier(Objective).From(convex, 1e-6)];
        var continuous = found.Select(InLots).MinBy(Objective)!;
        var whole = new[] { continuous, InLots(convex) }.Select(Rounded).Distinct().Select(Improved).MinBy(Objective)!;
        return (Objective(whole) < Objective(continuous) ? whole : continuous, whole);
    }

    private double Objective(double[] x) => fluid(county.PlanOf(x)).Objective;

    private double CountingEmptyBeds(double[] x)
    {
        var plan = county.PlanOf(x);
        var squaredBeds = plan.Beds.Zip(plan.Beds.Skip(1), (from, to) => ((from * from) + (from * to) + (to * to)) / 3).Average();
        return fluid(plan).MeanSquaredUnsheltered + (options.ShelterWeight * squaredBeds);
    }

    private double[] InLots(Vector<double> x) => [.. x.PointwiseMultiply(units)];

    private Point Rounded(double[] x) => [.. x.Select((value, j) => j < years ? Math.Floor(value) : Math.Round(value))];

    private BarrierMethod Barrier(Func<double[], double> objective)
    {
        List<(Vector<double> Row, double Limit)> limits =
        [
            .. Matrix<double>.Build.DenseIdentity(units.Count).EnumerateRows().Select(row => (-row, 0.0)),
            .. county.Space.Constraints.Select(AtMost),
        ];
        var size = Math.Max(objective(new double[units.Count]), 1e-9);
        return new(
            x => objective(InLots(x)) / size,
            Matrix<double>.Build.DenseOfRowVectors(limits.Select(limit => limit.Row)),
            Vector<double>.Build.DenseOfEnumerable(limits.Select(limit => limit.Limit)));
    }

    private (Vector<double> Row, double Limit) AtMost(LinearConstraint constraint)
    {
        var row = Vector<double>.Build.DenseOfEnumerable(constraint.Coefficients).PointwiseMultiply(units);
        var size = row.AbsoluteMaximum();
        return double.IsFinite(constraint.Upper)
            ? (row / size, constraint.Upper / size)
            : (-row / size, -constraint.Lower / size);
    }

    /// <summary>
    /// Local search. One building step costs as much as many beds, so each trial of the steps gets its own beds.
    /// </summary>
    private double[] Improved(Point start) =>
        Descend(WithBestBeds(start.ToArray())!, StepRounds, plan => Neighbours(plan, 0).Select(WithBestBeds).OfType<double[]>());

    /// <summary>Keeps the building steps, cuts the beds to the money that is left, and then improves them.</summary>
    private double[]? WithBestBeds(double[] plan)
    {
        double[] x = [.. plan[..years], .. new double[years]];
        if (!county.Space.IsFeasible(x))
        {
            return null;
        }

        double[] room = [.. county.Space.Constraints.Take(years)
            .Select(spending => (spending.Upper - spending.Sum(x)) / (options.BedCost * options.Lot))
            .Select(lots => Math.Max(0, Math.Floor(lots + 1e-11)))];
        double wanted = 0, open = 0;
        for (var year = 1; year <= years; year++)
        {
            wanted += county.Direction(year) * plan[years + year - 1];
            var next = Math.Clamp(wanted, 0, room[Math.Max(year, options.PeakYear) - 1]);
            (x[years + year - 1], open) = (Math.Abs(next - open), next);
        }

        return Descend(
            x, BedRounds, current => Neighbours(current, years).Where(neighbour => county.Space.IsFeasible(neighbour)));
    }

    /// <summary>
    /// The plans that differ by one lot in one or two of a block of variables: the building steps, or the beds.
    /// </summary>
    private IEnumerable<double[]> Neighbours(double[] plan, int block)
    {
        var moves = Enumerable
            .Range(block, years)
            .SelectMany(j => new[] { (Variable: j, By: 1), (Variable: j, By: -1) })
            .ToList();
        return from first in moves
               from second in moves.Where(move => move.Variable > first.Variable).Prepend(first with { By = 0 })
               select plan
                   .Select((value, j) => value + (j == first.Variable ? first.By : j == second.Variable ? second.By : 0))
                   .ToArray();
    }

    private double[] Descend(double[] plan, int rounds, Func<double[], IEnumerable<double[]>> neighbours)
    {
        while (rounds-- > 0 && neighbours(plan).MinBy(Objective) is { } best && Objective(best) < Objective(plan) * (1 - 1e-12))
        {
            plan = best;
        }

        return plan;
    }
}
