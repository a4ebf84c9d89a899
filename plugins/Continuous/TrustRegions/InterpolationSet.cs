namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>BOBYQA's points, and the quadratic through them. Each new point changes its Hessian as little as it can.</summary>
internal sealed class InterpolationSet
{
    private readonly List<(Site Site, double Value)> others;
    private Interpolation interpolation;
    private int timesTooSteep;

    /// <param name="points">At least two, all different, with finite values.</param>
    public InterpolationSet(IEnumerable<(Site Site, double Value)> points)
    {
        others = [.. points.OrderBy(point => point.Value)];
        (Best, Value) = others[0];
        others.RemoveAt(0);
        (Model, interpolation) = (Quadratic.Flat(Best.X), null!);
        Refit();
    }

    public Site Best { get; private set; }

    public double Value { get; private set; }

    public Quadratic Model { get; private set; }

    /// <summary>The number of points beside the best.</summary>
    public int Count => others.Count;

    public (int Index, Site Site, double Distance) Farthest =>
        others.Select((other, k) => (k, other.Site, Distance: other.Site.X.DistanceTo(Best.X))).MaxBy(one => one.Distance);

    public bool Holds(Site site) =>
        others.Select(other => other.Site).Append(Best).Any(held => held.X.DistanceTo(site.X) < 1e-14);

    public Quadratic LagrangeFunction(int k) => interpolation.Add(Quadratic.Flat(Best.X), Coordinates.Axis(Count, k));

    /// <summary>Takes in a point in the place of the one that keeps the set best poised, far ones by preference.</summary>
    public void Add(Site site, double value, double radius)
    {
        var lagrange = interpolation.LagrangeValues(site.X);
        var centre = value < Value ? site : Best;
        double Claim(Site leaving, double weight) =>
            Math.Abs(weight) * Math.Max(1, PortableMath.Pow(Vectors.SquaredDistance(leaving.X, centre.X) / (radius * radius), 2));
        var k = Enumerable.Range(0, Count).MaxBy(i => Claim(others[i].Site, lagrange[i]));
        if (value < Value && Claim(Best, 1 - lagrange.Sum()) > Claim(others[k].Site, lagrange[k]))
        {
            (Best, Value) = (site, value);
            Refit();
        }
        else
        {
            Replace(k, site, value);
        }
    }

    public void Replace(int k, Site site, double value)
    {
        (others[k], (Best, Value)) = value < Value ? ((Best, Value), (site, value)) : ((site, value), (Best, Value));
        Refit();
    }

    public void Remove(int k)
    {
        others.RemoveAt(k);
        if (Count > 0)
        {
            Refit();
        }
    }

    /// <summary>
    /// Huge early values can leave a curvature that later points never undo. Powell's sign of it is a gradient that, three
    /// times running, is far steeper than that of a model without memory.
    /// </summary>
    public void ForgetIfMisled()
    {
        var fresh = interpolation.Add(Quadratic.Flat(Best.X), [.. others.Select(other => other.Value - Value)]);
        timesTooSteep = Model.Gradient.Max(Math.Abs) <= 10 * fresh.Gradient.Max(Math.Abs) ? 0 : timesTooSteep + 1;
        (Model, timesTooSteep) = timesTooSteep == 3 ? (fresh, 0) : (Model, timesTooSteep);
    }

    private void Refit()
    {
        var model = Model.About(Best.X);
        interpolation = new(Best.X, others.ConvertAll(other => other.Site.X));
        Model = interpolation.Add(model, [.. others.Select(other => other.Value - Value - model.RiseTo(other.Site.X))]);
    }
}
