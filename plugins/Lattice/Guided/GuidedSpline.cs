namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// Burgess's (2024) proposal that a low-fidelity model steer R-SPLINE. After each descent on a sample path, SPLINE runs on
/// the cheap model, corrected by the paths so far, and the top fidelity checks where it ends.
/// </summary>
[Optimiser("guided-spline", "1.1", "R-SPLINE steered by the low fidelity's gradients, as far as they prove right.",
    Needs = Needs.NumericVariables | Needs.LowFidelity)]
internal sealed class GuidedSpline : RetrospectiveSearch
{
    private const int RememberedPaths = 6;

    private readonly CheapLattice low;
    private readonly Steering steering;
    private readonly List<SamplePath> paths = [];

    public GuidedSpline(OptimiserContext context, RSplineOptions options)
        : base(context, options)
    {
        low = new(context.Task, Grid, Evaluate);
        steering = new(Grid, low, Random.Fork("steering"));
    }

    protected override async Task<bool> Solve(SamplePath samplePath, int[] strides, double visitLimit)
    {
        if (paths.Count == 0)
        {
            // The cheap model's minimum must beat one line search, or any shallow valley would do to lead the search away.
            await base.Solve(samplePath, strides, Grid.Dimension + 1);
            await samplePath.At(await low.Minimum(Random.Fork("minimum")));

            // Charged to the descent, this opening would cut it short, and the mesh would lag behind the parent's ever after.
            visitLimit += samplePath.Visits.Count;
        }

        paths.Add(samplePath);
        paths.RemoveRange(0, Math.Max(paths.Count - RememberedPaths, 0));
        var converged = await base.Solve(samplePath, strides, visitLimit);
        if (await steering.Propose(paths.Select(path => path.Visits), samplePath.Best, strides) is not { } proposal)
        {
            return converged;
        }

        var isBetter = await samplePath.Improves(proposal);
        steering.Learn(isBetter);
        return converged || isBetter;
    }
}
