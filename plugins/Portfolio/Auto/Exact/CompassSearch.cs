namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// Moves one variable at a time from the best site, each by a step of its own (Hooke and Jeeves 1961). It needs no smoothness,
/// so it gains at cliffs and among categories, where models fail.
/// </summary>
internal sealed class CompassSearch(Archive archive) : ExactMethod("compass", archive, weight: 8)
{
    private const double LeastStep = 1e-4;

    private readonly double[] steps = [.. archive.Space.Variables.Select(_ => 0.1)];
    private readonly Phase[] phases = new Phase[archive.Space.Dimension];
    private readonly Dictionary<Point, int> variableOf = [];
    private int next;

    private enum Phase
    {
        Forwards,
        Backwards,
        Growing,
    }

    // It needs several sweeps of about three points a variable. With fewer, a model makes more of each point.
    public override double Claim => Archive.Budget >= 10 * steps.Length ? base.Claim : 0;

    public override Point? Propose()
    {
        for (var tries = 0; tries < 4 * steps.Length; tries++)
        {
            var j = next;
            next = (j + 1) % steps.Length;
            if (Archive.Space.Variables[j].IsConstant || !Archive.Space.IsActive(j, Best.Point.Span))
            {
                continue;
            }

            var point = Archive.Space.Canonical(Archive.Stepped(Best.Point, j, steps[j]));
            if (Archive.IsNew(point))
            {
                variableOf[point] = j;
                return point;
            }

            Adapt(j, hasGained: false);
        }

        return null;
    }

    public override double Take(Site site)
    {
        variableOf.Remove(site.Point, out var j);
        Adapt(j, site.Value < Best.Value);
        return base.Take(site);
    }

    // A step doubles while it gains. If it fails both ways it shrinks, and once it is tiny it starts again from a long one.
    private void Adapt(int j, bool hasGained)
    {
        (steps[j], phases[j]) = (hasGained, phases[j]) switch
        {
            (true, _) => (2 * steps[j], Phase.Growing),
            (false, Phase.Forwards) => (-steps[j], Phase.Backwards),
            (false, Phase.Backwards) => (-0.4 * steps[j], Phase.Forwards),
            _ => (steps[j] / 4, Phase.Forwards),
        };
        steps[j] = Math.Abs(steps[j]) < LeastStep ? Archive.LogUniform(0.05, 0.5) : Math.Clamp(steps[j], -1, 1);
        next = phases[j] == Phase.Forwards ? next : j;
    }
}
