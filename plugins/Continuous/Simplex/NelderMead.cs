using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Continuous;

internal sealed record NelderMeadOptions
{
    [Description("The first simplex's edges, as a share of each variable's range. An integer's is at least one step.")]
    [Range(1e-6, 0.5)]
    public double Edge { get; init; } = 0.2;

    [Description("Under noise, the first replications at each point. By default the budget over 40 d, for d variables.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }

    [Description("Whether the simplex expands and contracts by less, the more variables there are (Gao and Han 2012).")]
    public bool Adaptive { get; init; }
}

/// <summary>The simplex method of Nelder and Mead (1965), with Barton and Ivey's (1996) shrinking under noise.</summary>
[Optimiser("nelder-mead", "1.0", "Reflects the worst corner of a simplex through the others.")]
internal sealed class NelderMead(OptimiserContext context, NelderMeadOptions options)
    : RestartingSearch(context, options.Edge), ISelective<NelderMeadOptions>
{
    private const double NoisyShrinkage = 0.9;

    // A simplex seldom shrinks on a smooth function. When it does so again and again, noise has taken over, and it starts afresh.
    private const int MostNoisyShrinks = 3;

    // On a lattice most steps are free, and a simplex can circle among known points.
    private const int MostFreeSteps = 100;

    private List<Vertex> simplex = [];
    private bool wasConfined;
    private int noisyShrinks;

    // Gao and Han's factors are the classic ones at two variables.
    private double Order => options.Adaptive ? Math.Max(Box.Dimension, 2) : 2;

    private double Expansion => 1 + (2 / Order);

    private double Contraction => 0.75 - (0.5 / Order);

    private double Shrinkage => Path.IsNoisy ? NoisyShrinkage : 1 - (1 / Order);

    private bool HasCollapsed =>
        simplex[0].Value == simplex[^1].Value || simplex.All(vertex => vertex.X.DistanceTo(simplex[0].X) < Resolution);

    public static string? WhyNot(SearchTask task, NelderMeadOptions options) => Box.WhyNot(task.Space);

    protected override async Task<Site?> Descend(Site start, int restarts)
    {
        Path.Renew(SampleSize(options.Replications, restarts));
        var best = await Converge(start);

        // A simplex that meets a bound falls flat on it, and cannot leave. A new one can.
        while (wasConfined && !Path.IsNoisy && !IsSpent && best.X.DistanceTo(start.X) > options.Edge / 100)
        {
            start = best.Site;
            best = await Converge(start);
        }

        return double.IsFinite(best.Value) ? best.Site : null;
    }

    private async Task<Vertex> Converge(Site start)
    {
        var corners = Enumerable.Range(0, Box.Dimension).Select(j => Box.Around(start, j, options.Edge)[0].X);
        (simplex, wasConfined, noisyShrinks) = (await Measure([start.X, .. corners]), false, 0);
        for (var freeSteps = 0; ;)
        {
            simplex = [.. simplex.OrderBy(vertex => vertex.Value)];
            if (double.IsFinite(simplex[0].Value))
            {
                Propose(simplex[0].Site);
            }

            if (IsSpent || HasCollapsed || freeSteps > MostFreeSteps || noisyShrinks == MostNoisyShrinks)
            {
                return simplex[0];
            }

            var before = Remaining;
            await Step();
            freeSteps = Remaining < before ? 0 : freeSteps + 1;
        }
    }

    private async Task Step()
    {
        var (best, nextWorst, worst) = (simplex[0], simplex[^2], simplex[^1]);
        var centroid = Coordinates.Centroid([.. simplex.SkipLast(1).Select(vertex => vertex.X)]);
        async Task<Vertex> Beyond(double factor)
        {
            var x = centroid.Plus(centroid.Minus(worst.X), factor);
            var confined = Box.Confine(x);
            wasConfined |= !confined.SequenceEqual(x);
            return (await Measure([confined]))[0];
        }

        var reflected = await Beyond(1);
        if (reflected.Value < best.Value)
        {
            var expanded = await Beyond(Expansion);
            simplex[^1] = expanded.Value < reflected.Value ? expanded : reflected;
        }
        else if (reflected.Value < nextWorst.Value)
        {
            simplex[^1] = reflected;
        }
        else if (await Beyond(reflected.Value < worst.Value ? Contraction : -Contraction) is var contracted
            && contracted.Value < worst.Value && contracted.Value <= reflected.Value)
        {
            simplex[^1] = contracted;
        }
        else
        {
            // The best vertex may only have been lucky, so it is simulated afresh with the others.
            Path.Renew(Path.Replications);
            noisyShrinks += Path.IsNoisy ? 1 : 0;
            simplex = await Measure([.. simplex.Select(vertex => best.X.Plus(vertex.X.Minus(best.X), Shrinkage))]);
            Context.Trace([new("replications", Path.Replications), new("value", simplex.Min(vertex => vertex.Value))]);
        }
    }

    private async Task<List<Vertex>> Measure(double[][] positions)
    {
        Site[] sites = [.. positions.Select(Box.Snap)];
        return [.. (await Path.At(sites)).Select((value, i) => new Vertex(positions[i], sites[i], value))];
    }

    /// <summary>A corner lies between integers, so that the simplex keeps its volume, and has the value of its site.</summary>
    private sealed record Vertex(double[] X, Site Site, double Value);
}
