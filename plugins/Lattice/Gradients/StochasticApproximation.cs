using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal abstract record ApproximationOptions
{
    [Description("The length of the first step, in the unit cube.")]
    [Range(0, 10.0, MinimumIsExclusive = true)]
    public double FirstStep { get; init; } = 0.1;

    [Description("Replications of each point in a gradient estimate. A deterministic problem always gets one.")]
    [Range(1, 1_000_000)]
    public int Replications { get; init; } = 1;
}

/// <summary>
/// Projected descent on noisy gradients with a falling gain. The iterate is a position between the nodes, in levels; only
/// the recommendation is rounded.
/// </summary>
internal abstract class StochasticApproximation(OptimiserContext context, ApproximationOptions options, int continuousLevels)
    : LoopOptimiser(context)
{
    private const double StabilityShare = 0.1;
    private const double Forgetting = 0.1;

    private readonly NodeEvidence evidence = new();
    private double typicalLength;
    private bool canFail;

    // The best node of the last estimate that did not fail throughout.
    private int[]? refuge;

    protected Grid Grid { get; } = new(context.Space, continuousLevels);

    /// <summary>The gain falls as the iteration to this power.</summary>
    protected abstract double GainDecay { get; }

    protected abstract int PointsPerGradient { get; }

    private int Replications => Context.Task.TopFidelity.IsDeterministic ? 1 : options.Replications;

    // Without noise the best observation is the answer: the iterate may lag behind it, and has not been simulated.
    public override Point? Recommend() => Context.Task.TopFidelity.IsDeterministic ? null : Recommendation;

    protected override async Task Search()
    {
        var stability = StabilityShare * (double)Remaining / PointsPerGradient / Replications;
        var position = PositionOf(Grid.Start);
        for (var k = 1L; ; k++)
        {
            var path = SamplePath.Simulated(Grid, Grid.Nearest(position), Replications, (k - 1) * Replications, Evaluate);
            var uphill = Normalise(await Gradient(path, position, k), k);
            evidence.Add(path.Visits.Select(visit => (Grid.ToPoint(visit.Node), visit.Value)));
            var isBesideFailure = path.Visits.Any(visit => double.IsInfinity(visit.Value));
            canFail |= isBesideFailure;
            if (double.IsInfinity(path.BestValue))
            {
                position = PositionOf(refuge ?? Grid.Sample(Random));
                Recommendation = refuge is null ? null : Grid.ToPoint(refuge);
                continue;
            }

            // Beside failures, and on a plateau or saddle at the start, the estimate is no guide: move to a node that worked.
            refuge = path.Best;
            if (typicalLength == 0 || isBesideFailure)
            {
                position = PositionOf(refuge);
            }

            var length = options.FirstStep * PortableMath.Pow((1 + stability) / (k + stability), GainDecay);
            Descend(position, uphill, length);

            // The new iterate has not been simulated, which is a risk only where the simulator has been seen to fail.
            Recommendation = evidence.Prefer(Grid.ToPoint(canFail ? refuge : Grid.Nearest(position)));
        }
    }

    /// <summary>Estimates the gradient in the unit cube, measuring at least one node of a fresh sample path.</summary>
    protected abstract Task<double[]> Gradient(SamplePath path, double[] position, long iteration);

    private static double[] PositionOf(int[] node) => Array.ConvertAll(node, level => (double)level);

    // Dividing by the recent root mean square makes the gain independent of the objective's units.
    private double[] Normalise(double[] gradient, long iteration)
    {
        var weight = Math.Max(1.0 / iteration, Forgetting);
        typicalLength = PortableMath.Hypot(
            Math.Sqrt(1 - weight) * typicalLength, Math.Sqrt(weight) * Direction.Length(gradient));
        return Array.ConvertAll(gradient, slope => double.IsFinite(slope / typicalLength) ? slope / typicalLength : 0);
    }

    // The fractions survive the move to a feasible node, or steps shorter than half a level could never add up.
    private void Descend(double[] position, double[] uphill, double length)
    {
        for (var j = 0; j < position.Length; j++)
        {
            var top = Grid.Levels[j] - 1;
            position[j] = Math.Clamp(position[j] - (length * uphill[j] * top), 0, top);
        }

        var node = Grid.Nearest(position);
        for (var j = 0; j < position.Length; j++)
        {
            position[j] = Math.Clamp(node[j] + position[j] - Math.Round(position[j]), 0, Grid.Levels[j] - 1);
        }
    }
}
