using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Continuous;

internal sealed record BobyqaOptions
{
    [Description("The first radius, as a share of each variable's range. An integer's is at least one step.")]
    [Range(1e-6, 0.5)]
    public double Radius { get; init; } = 0.2;

    [Description("The model's points, which are kept from d + 2 to (d + 1)(d + 2) / 2 for d variables. By default 2 d + 1.")]
    [Range(3, 1000)]
    public int? Points { get; init; }

    [Description("Under noise, the first replications at each point. By default the budget over 40 d, for d variables.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }

    [Description("Whether the radii shrink slowly, as in Py-BOBYQA's settings for noise.")]
    public bool Patient { get; init; }
}

/// <summary>Bound optimisation by quadratic approximation (Powell 2009), with the radii of Cartis and others (2019).</summary>
[Optimiser("bobyqa", "1.0", "A trust region on a quadratic through the latest points. For smooth problems with little noise.")]
internal sealed class Bobyqa(OptimiserContext context, BobyqaOptions options)
    : RestartingSearch(context, options.Radius), ISelective<BobyqaOptions>
{
    private const double Poor = 0.1, Good = 0.7;

    // How far the model missed each point since rho last fell.
    private readonly List<double> errors = [];

    // Delta bounds a step. Rho, which never grows, bounds Delta from below, so that the points stay apart.
    private double delta, rho;

    private double LastRho => Math.Min(Resolution, options.Radius / 10);

    public static string? WhyNot(SearchTask task, BobyqaOptions options) => Box.WhyNot(task.Space);

    protected override async Task<Site?> Descend(Site start, int restarts)
    {
        Path.Renew(SampleSize(options.Replications, restarts));
        var design = Design(start);
        var working = design.Zip(await Path.At(design)).Where(point => double.IsFinite(point.Second)).ToList();
        if (working.Count < 2)
        {
            return working.Count == 0 ? null : working[0].First;
        }

        var set = new InterpolationSet(working);
        (delta, rho) = (options.Radius, options.Radius);
        errors.Clear();
        Propose(set.Best);
        while (!IsSpent && set.Count > 0 && (await Iterate(set) || ReduceRho(set)))
        {
            Propose(set.Best);
        }

        return set.Best;
    }

    /// <summary>The start, a step each way along each axis, and for a larger set steps along two axes at once.</summary>
    private List<Site> Design(Site start)
    {
        var d = Box.Dimension;

        // Half of a tiny budget is kept for steps.
        var usual = Math.Min((2 * d) + 1, (double)Context.Task.Budget / (2 * Path.Replications));
        var count = (int)Math.Clamp(options.Points ?? usual, d + 2, Regression.Coefficients(Terms.Products, d));
        Site[][] axes = [.. Enumerable.Range(0, d).Select(j => Box.Around(start, j, options.Radius))];
        var diagonals =
            from gap in Enumerable.Range(1, d - 1)
            from j in Enumerable.Range(0, d - gap)
            select Box.Snap(axes[j][0].X.Plus(axes[j + gap][0].X.Minus(start.X)));
        Site[] stencil = [start, .. axes.Select(pair => pair[0]), .. axes.Select(pair => pair[1])];
        List<Site> design = [];
        foreach (var site in stencil.Concat(diagonals).Take(count))
        {
            if (design.TrueForAll(other => other.X.DistanceTo(site.X) > 1e-6 * options.Radius))
            {
                design.Add(site);
            }
        }

        return design;
    }

    /// <summary>Takes a step or mends the set. False if nothing more can be gained with this rho.</summary>
    private async Task<bool> Iterate(InterpolationSet set)
    {
        var trial = Subproblem.Solve(Box, set.Model, set.Best, delta);
        var (length, predicted) = (Math.Min(trial.X.DistanceTo(set.Best.X), delta), -set.Model.RiseTo(trial.X));
        if (length < rho / 2 || !(predicted > 0) || set.Holds(trial))
        {
            var distance = set.Farthest.Distance;
            delta = Math.Max(Math.Min(delta / 10, distance / 2), 1.5 * rho);
            return distance > 10 * rho && !IsAccurate(set.Model) && await Mend(set);
        }

        var value = await Path.At(trial);
        var ratio = (set.Value - value) / predicted;
        var shrunk = delta * (options.Patient ? 0.98 : 0.5);
        delta = ratio < Poor ? Math.Min(shrunk, length)
            : ratio <= Good ? Math.Max(shrunk, length)
            : Math.Max(2 * delta, 4 * length);
        delta = delta <= 1.5 * rho ? rho : Math.Min(delta, Math.Sqrt(Box.Dimension));
        errors.Add(Math.Abs(value - set.Value + predicted));
        if (double.IsFinite(value))
        {
            set.Add(trial, value, delta);
            set.ForgetIfMisled();
        }

        return ratio >= Poor
            || (set.Farthest.Distance > Math.Max(2 * delta, 10 * rho) && await Mend(set))
            || ratio > 0
            || Math.Max(delta, length) > rho;
    }

    // If the last three errors are less than the model rises within rho / 2, better points would not move its minimum.
    private bool IsAccurate(Quadratic model) =>
        errors.Count >= 3 && errors[^3..].Max() <= SymmetricEigen.Of(model.Hessian).Values[0] * rho * rho / 8;

    /// <summary>Moves the farthest point to where its Lagrange function is largest, or drops it if no place will do.</summary>
    private async Task<bool> Mend(InterpolationSet set)
    {
        var (k, far, distance) = set.Farthest;
        var (lagrange, radius) = (set.LagrangeFunction(k), Math.Max(Math.Min(distance / 10, delta), rho));
        var towards = far.X.Minus(set.Best.X).Times(radius / distance);
        Site[] places =
        [
            Subproblem.Solve(Box, lagrange, set.Best, radius),
            Subproblem.Solve(Box, lagrange.Times(-1), set.Best, radius),
            Box.Snap(set.Best.X.Plus(towards)),
            Box.Snap(set.Best.X.Minus(towards)),
        ];
        var useful =
            from place in places
            let size = Math.Abs(lagrange.RiseTo(place.X))
            where size > 1e-4 * PortableMath.Pow(radius / distance, 2) && place.X.DistanceTo(set.Best.X) < 0.9 * distance
            where !set.Holds(place)
            orderby size descending
            select place;
        foreach (var place in useful)
        {
            if (await Path.At(place) is var value && double.IsFinite(value))
            {
                errors.Add(Math.Abs(value - set.Value - set.Model.RiseTo(place.X)));
                set.Replace(k, place, value);
                return true;
            }
        }

        set.Remove(k);
        return true;
    }

    private bool ReduceRho(InterpolationSet set)
    {
        Context.Trace([new("replications", Path.Replications), new("rho", rho), new("value", set.Value)]);
        var (before, excess) = (rho, rho / LastRho);
        rho = options.Patient ? Math.Max(0.9 * rho, LastRho)
            : excess <= 16 ? LastRho
            : excess <= 250 ? Math.Sqrt(excess) * LastRho
            : rho / 10;
        delta = Math.Max(before * (options.Patient ? 0.95 : 0.5), rho);
        errors.Clear();
        return rho < before;
    }
}
