using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal sealed record DsaOptions : ApproximationOptions
{
    [Description("The levels of each continuous variable.")]
    [Range(2, 1_000_001)]
    public int ContinuousLevels { get; init; } = 101;
}

/// <summary>Discrete stochastic approximation (Lim 2012): descent on the piecewise-linear interpolant of a lattice.</summary>
[Optimiser("dsa", "1.1", "Stochastic approximation on a lattice, with gradients from simplices.", Needs = Needs.NumericVariables)]
internal sealed class Dsa(OptimiserContext context, DsaOptions options)
    : StochasticApproximation(context, options, options.ContinuousLevels)
{
    protected override double GainDecay => 1;

    protected override int PointsPerGradient => Grid.Dimension + 1;

    protected override async Task<double[]> Gradient(SamplePath path, double[] position, long iteration)
    {
        var node = path.Best;
        await path.At(node);
        double[] offset = [.. position.Zip(node, (x, level) => Math.Clamp(x - level, -0.5, 0.5))];
        var (value, gradient) = await path.Interpolate(node, offset, Grid.Strides(0));
        Context.Trace([new("value", value)]);
        return [.. gradient.Zip(Grid.Levels, (slope, levels) => slope * (levels - 1))];
    }
}
