using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Continuous;

internal sealed record AstroDfOptions
{
    [Description("The first radius, as a share of each variable's range. An integer's is at least one step.")]
    [Range(1e-6, 0.5)]
    public double Radius { get; init; } = 0.2;

    [Description("The least replications at a point in the first iteration. By default 5, or fewer if the budget is small.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }

    [Description("Whether the design's axes turn so that it includes an earlier point.")]
    public bool ReusePoints { get; init; } = true;
}

/// <summary>
/// Adaptive sampling trust-region optimisation (Shashaani, Hashemi and Pasupathy 2018), with the diagonal Hessian and direct
/// search of Ha and Shashaani. A sample grows until its error is small beside the radius.
/// </summary>
[Optimiser("astro-df", "1.0", "A trust region that replicates more as it shrinks. For noise, and budgets in the thousands.")]
internal sealed class AstroDf(OptimiserContext context, AstroDfOptions options)
    : RestartingSearch(context, options.Radius), ISelective<AstroDfOptions>
{
    private const double Successful = 0.1, VerySuccessful = 0.8, Expansion = 2.5, Shrinkage = 0.5, LargestRadius = 1;
    private const double SufficientReduction = 0.1;
    private const double MostRadiusPerSlope = 1000, RadiusPerSlope = 10, Contraction = 0.85;
    private const int UsualReplications = 5, LeastIterations = 4;

    private readonly List<Site> visited = [];

    // The typical slope of the first design. Values are measured in it, so that the objective's unit does not matter.
    private double kappa;

    private int PointsPerIteration => (2 * Box.Dimension) + 2;

    public static string? WhyNot(SearchTask task, AstroDfOptions options) => Box.WhyNot(task.Space);

    /// <summary>λ_k, which grows without bound, but slowly.</summary>
    public static double LeastSample(double first, int iteration) =>
        Math.Max(1, Math.Ceiling((first * PortableMath.Pow(PortableMath.Log10(10 + iteration), 1.1)) - 1));

    protected override async Task<Site?> Descend(Site start, int restarts)
    {
        // Five replications are of no use unless the budget then pays for a few more iterations than there are variables.
        var affordable = (double)Context.Task.Budget / ((LeastIterations + Box.Dimension) * PointsPerIteration);
        var first = SampleSize(options.Replications ?? (int)Math.Clamp(affordable, 1, UsualReplications), restarts);
        var (x, delta) = (start, options.Radius);
        Path.Renew(first);
        visited.Clear();
        kappa = 0;
        for (var iteration = 1; !IsSpent && delta >= Math.Min(Resolution, options.Radius / 10); iteration++)
        {
            var (stencil, values, model, radius) = await BuildModel(x, delta, LeastSample(first, iteration));
            var (best, least) = (stencil.Sites[Array.IndexOf(values, values.Min())], values.Min());
            if (model is null)
            {
                if (!double.IsFinite(least))
                {
                    return null;
                }

                x = best;
                continue;
            }

            var candidate = Subproblem.Solve(Box, model, x, radius);
            var value = await Path.At(candidate);
            visited.AddRange([.. stencil.Sites, candidate]);
            if (least < value && values[0] - least >= SufficientReduction * kappa * radius * radius)
            {
                (candidate, value) = (best, least);
            }

            var predicted = -model.RiseTo(candidate.X);
            var ratio = predicted > 0 ? (values[0] - value) / predicted : 0;
            x = ratio >= Successful ? candidate : x;
            delta = Math.Min(LargestRadius, radius * (ratio >= VerySuccessful ? Expansion : ratio >= Successful ? 1 : Shrinkage));
            Propose(x);
            Context.Trace([new("replications", Path.Replications), new("radius", radius), new("value", values[0])]);
        }

        return x;
    }

    /// <summary>Contracts the design until the model's slope is large beside it. There is no model if the centre fails.</summary>
    private async Task<(Stencil, double[], Quadratic?, double Radius)> BuildModel(Site x, double delta, double leastSample)
    {
        for (var radius = delta; ; radius *= Contraction)
        {
            var stencil = Reusable(x, radius) is { } reused ? new Stencil(Box, x, radius, reused) : new(Box, x, radius);
            var values = await SampleAdaptively(stencil.Sites, radius, leastSample);
            if (!double.IsFinite(values[0]))
            {
                return (stencil, values, null, radius);
            }

            var model = stencil.Interpolate(values);
            var slope = kappa > 0 ? model.Gradient.Times(1 / kappa).Norm() : 0;

            // A design that is exactly level, up to rounding, would be rebuilt for ever.
            if (radius <= MostRadiusPerSlope * slope || !(slope > 1e-9 * radius) || radius < delta * Shrinkage || IsSpent)
            {
                return (stencil, values, model, slope > 0 ? Math.Min(delta, Math.Max(RadiusPerSlope * slope, radius)) : radius);
            }
        }
    }

    // Turned axes would be bent by rounding, or by a side of the region. A near point would magnify the noise.
    private Site? Reusable(Site x, double radius)
    {
        var isInterior = Box.Integers.Count == 0 && Box.WallsAt(x).All(wall => wall.Slack >= radius)
            && x.X.All(position => position >= radius && position <= 1 - radius);
        var farthest = visited.TakeLast(10 * PointsPerIteration).Where(site => site.X.DistanceTo(x.X) <= radius)
            .MaxBy(site => site.X.DistanceTo(x.X));
        return options.ReusePoints && isInterior && farthest?.X.DistanceTo(x.X) >= radius / 2 ? farthest : null;
    }

    /// <summary>The means, once n ≥ λ max(1, variance / (κΔ)²). All sites get the same random numbers.</summary>
    private async Task<double[]> SampleAdaptively(Site[] sites, double radius, double leastSample)
    {
        var most = Math.Max(Path.Replications, Math.Min(Allowance / (2 * PointsPerIteration), 1e6));
        for (var size = leastSample; ;)
        {
            Path.Replications = (int)Math.Min(size, most);
            var values = await Path.At(sites);
            if (kappa == 0)
            {
                kappa = RootMeanSquare(values.Skip(1).Select(value => value - values[0])) * Math.Sqrt(leastSample) / radius;
            }

            var noise = RootMeanSquare(sites.Skip(1).Select(site => Path.DeviationBetween(site, sites[0])));
            var needed = kappa > 0 ? Math.Ceiling(leastSample * PortableMath.Pow(noise / (kappa * radius), 2)) : 0;
            if (!(needed > size) || size >= most)
            {
                return values;
            }

            size = Math.Min(needed, Math.Ceiling(1.5 * size));
        }
    }

    private static double RootMeanSquare(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return finite.Aggregate(0.0, PortableMath.Hypot) / Math.Sqrt(finite.Length);
    }
}
