using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Bayesian;

internal enum GpBoPreset
{
    Modern,
    BayesianOptimization,
}

internal sealed record GpBoOptions
{
    [Description("modern: models noise and constraints. bayesian-optimization: the defaults of that package's version 1.2.")]
    public GpBoPreset Preset { get; init; }

    [Description("Points before the first model. By default 10, or 5 with the bayesian-optimization preset.")]
    [Range(1, 1_000_000)]
    public int? InitialPoints { get; init; }
}

/// <summary>Bayesian optimisation with a Gaussian process, in the form that the preset names.</summary>
[Optimiser("gp-bo", "1.2", "Bayesian optimisation with a Gaussian process; models noise and stochastic constraints.",
    UsesHistory = true)]
internal sealed class GpBo(OptimiserContext context, GpBoOptions options) : IParallelOptimiser
{
    private readonly PointwiseOptimiser form = options.Preset == GpBoPreset.Modern
        ? new ImprovementSearch(context, options.InitialPoints ?? 10)
        : new ConfidenceBoundSearch(context, options.InitialPoints ?? 5);

    public IReadOnlyList<Request> Ask() => form.Ask();

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending) => form.AskAhead(pending);

    public void Tell(IReadOnlyList<Observation> observations) => form.Tell(observations);

    public Point? Recommend() => form.Recommend();
}
