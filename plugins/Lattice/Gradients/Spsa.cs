using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal sealed record SpsaOptions : ApproximationOptions
{
    [Description("The first perturbation of each variable, as a share of its range. An integer's is at least half a step.")]
    [Range(0, 0.5, MinimumIsExclusive = true)]
    public double Perturbation { get; init; } = 0.05;
}

/// <summary>Simultaneous perturbation stochastic approximation (Spall 1998): two points a gradient, in any dimension.</summary>
[Optimiser("spsa", "1.1", "Stochastic approximation that estimates each gradient from two points.",
    Needs = Needs.NumericVariables)]
internal sealed class Spsa(OptimiserContext context, SpsaOptions options)
    : StochasticApproximation(context, options, ContinuousLevels)
{
    // So fine that continuous variables are as good as continuous.
    private const int ContinuousLevels = 100_000_001;
    private const double PerturbationDecay = 0.101;

    // Just over half a level, so that the two points differ wherever the iterate lies in its cell.
    private const double LeastPerturbation = 0.51;

    protected override double GainDecay => 0.602;

    protected override int PointsPerGradient => 2;

    /// <summary>The gradient in the unit cube, from the nodes nearest to the position plus and minus the perturbation.</summary>
    public static async Task<double[]> Estimate(SamplePath path, double[] position, double[] perturbation)
    {
        var plus = await path.At(path.Grid.Nearest(position.Zip(perturbation, (x, step) => x + step)));
        var minus = await path.At(path.Grid.Nearest(position.Zip(perturbation, (x, step) => x - step)));
        var rise = double.IsFinite(plus - minus) ? plus - minus : 0;
        return [.. perturbation.Zip(path.Grid.Levels, (step, levels) => rise / (2 * step) * (levels - 1))];
    }

    protected override Task<double[]> Gradient(SamplePath path, double[] position, long iteration)
    {
        var share = options.Perturbation / PortableMath.Pow(iteration, PerturbationDecay);
        var sizes = Grid.Levels.Select(levels => Math.Max(share * (levels - 1), LeastPerturbation));
        return Estimate(path, position, [.. sizes.Select(size => Random.NextInt(2) == 0 ? -size : size)]);
    }
}
