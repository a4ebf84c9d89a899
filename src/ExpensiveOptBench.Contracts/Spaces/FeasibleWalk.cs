namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>
/// Hit-and-run (Smith 1984) over a fixed set of directions: each step redraws the position uniformly on the feasible part of
/// a line, which leaves the uniform distribution unchanged however small the feasible set is.
/// </summary>
internal sealed class FeasibleWalk(Variable[] variables, LinearConstraint[] constraints)
{
    private const int StepsPerVariable = 40;

    private readonly WalkDirection[] directions = WalkDirection.Spanning(variables, constraints);

    public double[] From(Point start, RandomStream random)
    {
        var x = start.ToArray();
        double[] sums = [.. constraints.Select(constraint => constraint.Sum(x))];
        for (var step = 0; directions.Length > 0 && step < StepsPerVariable * x.Length; step++)
        {
            Step(x, sums, directions[random.NextInt(directions.Length)], random);
        }

        return x;
    }

    private static void Narrow(ref double from, ref double to, double rate, double below, double above)
    {
        if (rate != 0)
        {
            from = double.MaxNative(from, (rate > 0 ? below : above) / rate);
            to = double.MinNative(to, (rate > 0 ? above : below) / rate);
        }
    }

    private void Step(double[] x, double[] sums, WalkDirection direction, RandomStream random)
    {
        double from = double.NegativeInfinity, to = double.PositiveInfinity;
        foreach (var (j, rate) in direction.Terms)
        {
            Narrow(ref from, ref to, rate, variables[j].Min - x[j], variables[j].Max - x[j]);
        }

        for (var i = 0; i < sums.Length; i++)
        {
            Narrow(ref from, ref to, direction.Rates[i], constraints[i].Lower - sums[i], constraints[i].Upper - sums[i]);
        }

        (from, to) = direction.IsWhole ? (Math.Ceiling(from - 1e-9), Math.Floor(to + 1e-9)) : (from, to);
        if (!(from < to))
        {
            return;
        }

        var length = Length(x, direction, from, to, random);
        foreach (var (j, rate) in direction.Terms)
        {
            x[j] += length * rate;
        }

        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += length * direction.Rates[i];
        }
    }

    private double Length(double[] x, WalkDirection direction, double from, double to, RandomStream random)
    {
        if (direction.Terms is [var (only, _)] && variables[only].Scale == Scale.Log)
        {
            var margin = direction.IsWhole ? 0.5 : 0;
            var (least, most) = (Math.Max(x[only] + from, variables[only].Min) - margin, x[only] + to + margin);
            return variables[only].Nearest(least * PortableMath.Pow(most / least, random.NextDouble())) - x[only];
        }

        var length = direction.IsWhole ? Math.Floor(random.NextDouble(from, to + 1)) : random.NextDouble(from, to);

        // Metropolis's rule restores the density 1/x of log-scaled variables.
        var odds = 1.0;
        foreach (var (j, rate) in direction.Terms)
        {
            odds *= variables[j].Scale == Scale.Log ? x[j] / (x[j] + (length * rate)) : 1;
        }

        return odds >= 1 || random.NextDouble() < odds ? length : 0;
    }
}
