using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// Burgess's (2024) proposal that a low-fidelity model shape GMIA's prior. The mean is beta + rho low(x) and the field is the
/// error, with rho fitted in every window; the model's own minimum is one point of the design.
/// </summary>
[Optimiser("guided-gmia", "1.1", "GMIA whose prior mean is the low fidelity, weighted by how well it fits.",
    Needs = Needs.NumericVariables | Needs.LowFidelity, UsesHistory = true)]
internal sealed class GuidedGmia : FieldSearch
{
    private const int RememberedPoints = 200;

    private readonly CheapLattice low;
    private readonly Steering steering;

    public GuidedGmia(OptimiserContext context, GmiaOptions options)
        : base(context, options)
    {
        low = new(context.Task, Grid, Evaluate);
        steering = new(Grid, low, Random.Fork("steering"));
    }

    protected override async Task<int[][]> Design() => [await low.Minimum(Random.Fork("minimum")), .. await base.Design()];

    protected override Window? WholeLattice() =>
        base.WholeLattice() is { } window && window.OpenSites.Length <= low.CallsLeft ? window : null;

    // A slice sees two or three axes, while the cheap model can follow a valley that runs across all of them.
    protected override async Task PrepareSlice(int[] strides)
    {
        if (await steering.Propose([[.. Simulated.TakeLast(RememberedPoints)]], Best, strides) is { } proposal)
        {
            steering.Learn(await Challenge(proposal));
        }
    }

    protected override async Task<double[]> Guide(Window window)
    {
        var guide = new double[window.Box.Size];
        if (window.OpenSites.Length <= low.CallsLeft)
        {
            var values = await low.At(window.OpenSites.Select(site => window.Nodes[site]));
            var units = Standardisation.Of(values);
            foreach (var (site, value) in window.OpenSites.Zip(values))
            {
                guide[site] = double.IsFinite(value) ? units.Apply(value) : 0;
            }
        }

        return guide;
    }
}
