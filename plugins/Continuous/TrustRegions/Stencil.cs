namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>ASTRO-DF's design: a centre and a step each way along orthogonal axes, for a diagonal Hessian.</summary>
internal sealed class Stencil
{
    // The axes are the box's own, mirrored in the plane with this normal; they are the box's own if it is 0.
    private readonly double[] mirror;

    /// <summary>Steps along the box's axes.</summary>
    public Stencil(Box box, Site centre, double radius)
    {
        mirror = new double[box.Dimension];
        Sites = Distinct([centre, .. Enumerable.Range(0, box.Dimension).SelectMany(j => box.Around(centre, j, radius))]);
    }

    /// <summary>Turns the axes so that the first step leads to a site that has been paid for.</summary>
    public Stencil(Box box, Site centre, double radius, Site reused)
    {
        var first = reused.X.Minus(centre.X).Times(1 / reused.X.DistanceTo(centre.X));
        var normal = first.Plus(Coordinates.Axis(box.Dimension, 0), first[0] < 0 ? -1 : 1);
        mirror = normal.Times(Math.Sqrt(2) / normal.Norm());
        var across =
            from j in Enumerable.Range(1, box.Dimension - 1)
            from step in new[] { radius, -radius }
            select box.Snap(centre.X.Plus(Turn(Coordinates.Axis(box.Dimension, j)), step));
        Sites = Distinct([centre, reused, box.Snap(centre.X.Plus(first, -radius)), .. across]);
    }

    /// <summary>The centre comes first.</summary>
    public Site[] Sites { get; }

    /// <summary>The model through the sites' values. Failures are left out, and the centre must not be one.</summary>
    public Quadratic Interpolate(double[] values)
    {
        int[] working = [.. Enumerable.Range(0, Sites.Length).Where(i => double.IsFinite(values[i]))];
        var turned = Regression.Fit(
            [.. working.Select(i => Turn(Sites[i].X.Minus(Sites[0].X)))],
            [.. working.Select(i => values[i])],
            [.. working.Select(_ => 1.0)],
            Terms.Squares);
        var hessian = mirror.Select((_, j) => Turn(turned.Bend(Turn(Coordinates.Axis(mirror.Length, j)))));
        return new(Sites[0].X, Turn(turned.Gradient), [.. hessian]);
    }

    private static Site[] Distinct(Site[] sites) => [.. sites.DistinctBy(site => site.Point)];

    private double[] Turn(double[] x) => x.Plus(mirror, -Vectors.Dot(mirror, x));
}
