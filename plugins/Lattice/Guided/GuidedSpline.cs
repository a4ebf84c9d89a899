namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// Burgess's (2024) proposal that a low-fidelity model steer R-SPLINE. Before each descent on a sample path, SPLINE runs on
/// the cheap model, corrected by the paths so far, and the top fidelity checks where it ends.
/// </summary>
[Optimiser("guided-spline", "1.0", "R-SPLINE steered by the low fidelity's gradients, as far as they prove right.",
    Needs = Needs.NumericVariables | Needs.LowFidelity)]
internal sealed class GuidedSpline : RetrospectiveSearch
{
    private const int RememberedPaths = 6;
    private const double LongestReach = 4;

    private readonly CheapModel low;
    private readonly RandomStream lowRandom;
    private readonly List<Pairing[]> paths = [];

    // The trust region, in strides of the current mesh.
    private double reach = 2;

    public GuidedSpline(OptimiserContext context, RSplineOptions options)
        : base(context, options) => (low, lowRandom) = (new(context.Task, Grid, Evaluate), context.Random.Fork("low"));

    protected override async Task<bool> Solve(SamplePath samplePath, int[] strides, double visitLimit)
    {
        if (paths.Count == 0)
        {
            // The cheap model's minimum must beat one line search, or any shallow valley would do to lead the search away.
            await base.Solve(samplePath, strides, Grid.Dimension + 1);
            await samplePath.At(await low.Minimum(lowRandom));
        }

        var converged = await base.Solve(samplePath, strides, visitLimit);
        var steered = low.CallsLeft > 0 && await Steer(samplePath, strides);
        return converged || steered;
    }

    private async Task<bool> Steer(SamplePath samplePath, int[] strides)
    {
        var lows = await low.At(samplePath.Visits.Select(visit => visit.Node));
        paths.Add([.. samplePath.Visits.Zip(lows, (visit, value) => new Pairing(visit.Node, visit.Value, value))
            .Where(pairing => double.IsFinite(pairing.High) && double.IsFinite(pairing.Low))]);
        var centre = samplePath.Best;
        var model = new CorrectedModel(paths.TakeLast(RememberedPaths), centre, [.. strides.Select(stride => 4.0 * stride)]);
        if (!(model.Trust > 0))
        {
            return false;
        }

        var corrected = new SamplePath(Grid, centre, async node =>
            IsTrusted(node) ? model.At(node, (await low.At(node))[0]) : double.PositiveInfinity);
        var improves = await samplePath.Improves(await Spline.Refine(corrected, 0.05, low.CallsLeft / 4.0, lowRandom));
        reach = improves ? Math.Min(2 * reach, LongestReach) : Math.Max(reach / 2, 0.5);
        return improves;

        bool IsTrusted(int[] node) => node.Select((level, j) => Math.Abs(level - centre[j]) <= Math.Ceiling(reach * strides[j])).All(near => near);
    }
}
