namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The outer loop of R-SPLINE: a series of ever larger sample paths, each solved from the answer to the last.</summary>
internal abstract class RetrospectiveSearch(OptimiserContext context, RSplineOptions options) : LoopOptimiser(context)
{
    private const double MeshAfterMinimum = 0.5;

    // Noise alone can keep a coarse descent moving, so the mesh also shrinks when the limit ends it.
    private const double MeshAfterLimit = 0.8;

    private SamplePath? path;
    private long nextReplication;

    protected Grid Grid { get; } = new(context.Space, options.ContinuousLevels);

    private bool IsDeterministic => Context.Task.TopFidelity.IsDeterministic;

    // Without noise the best observation is the answer, whichever restart found it.
    public override Point? Recommend() =>
        !IsDeterministic && path?.BestValue < double.PositiveInfinity ? Grid.ToPoint(path.Best) : Recommendation;

    protected override async Task Search()
    {
        var (start, mesh) = (Grid.Start, options.InitialMesh);
        for (var iteration = 1; ; iteration++)
        {
            var (replications, strides) = (SampleSize(iteration), Grid.Strides(mesh));
            path = SamplePath.Simulated(Grid, start, replications, nextReplication, Evaluate);
            nextReplication += replications;
            var converged = await Solve(path, strides, CallLimit(iteration) / replications);
            Context.Trace([new("replications", replications), new("mesh", mesh), new("value", path.BestValue)]);

            Recommendation = Recommend();
            var isSolved = IsDeterministic && converged && strides.All(stride => stride == 1);
            (start, mesh) = isSolved || double.IsInfinity(path.BestValue)
                ? (Grid.Sample(Random), options.InitialMesh)
                : (path.Best, mesh * (converged ? MeshAfterMinimum : MeshAfterLimit));
        }
    }

    /// <summary>Improves the path's best node, and says whether no neighbour beats it.</summary>
    protected virtual Task<bool> Solve(SamplePath samplePath, int[] strides, double visitLimit) =>
        new Spline(samplePath, strides, visitLimit, Random).Descend();

    private int SampleSize(int iteration) =>
        IsDeterministic ? 1
        : (int)Math.Min(Math.Ceiling(options.InitialReplications * PortableMath.Pow(options.Growth, iteration - 1)), 1e6);

    // PyMOSO's schedule, but never less than one gradient and one neighbourhood, or a large sample could take no step.
    private double CallLimit(int iteration) => Math.Max(
        8 * Math.Max(Grid.Dimension - 1, 1) * PortableMath.Pow(1.2, iteration), (Grid.Dimension + 4.0) * SampleSize(iteration));
}
