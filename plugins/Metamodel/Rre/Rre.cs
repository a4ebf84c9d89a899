using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Metamodel;

internal sealed record RreOptions
{
    [Description("Uniform points before the first model. By default one per variable.")]
    [Range(1, 1_000_000)]
    public int? InitialPoints { get; init; }

    [Description("The number of random ReLU functions in the model.")]
    [Range(1, 10_000)]
    public int BasisFunctions { get; init; } = 1000;

    [Description("The ridge penalty on the model's weights. At the paper's 1e-8 the model interpolates noise.")]
    [Range(1e-12, 1e6)]
    public double Regularisation { get; init; } = 1e-8;
}

/// <summary>Surrogate optimisation with a random ReLU expansion (Bliek, Guijt and Karlsson 2021).</summary>
[Optimiser("rre", "1.1", "Random ReLU expansion: minimises a piecewise linear surrogate, then perturbs the answer.",
    UsesHistory = true)]
internal sealed class Rre : PointwiseOptimiser
{
    private readonly CautiousChoice? choice;
    private readonly ReluExpansion model;
    private readonly SpaceMinimiser minimiser;
    private readonly int dimension, initialPoints, earlier;
    private Observation? best;

    public Rre(OptimiserContext context, RreOptions options)
        : base(context)
    {
        model = new(Map.Dimension, options.BasisFunctions, options.Regularisation, Random);
        minimiser = new(Map) { MaxEvaluations = 20 };
        dimension = Math.Max(Space.Variables.Count(variable => !variable.IsConstant), 1);
        (initialPoints, earlier) = (options.InitialPoints ?? dimension, context.TopHistory.Count());
        context.TopHistory.ToList().ForEach(Learn);

        // Made last, as it takes in the history itself.
        choice = CautiousChoice.UnlessProvided(context);
    }

    public override Point? Recommend() => choice?.Choose();

    // The model has no doubt for a pending point to lessen. Independent perturbations keep the points in flight apart.
    protected override Point Propose(IReadOnlyList<Point> pending)
    {
        if (best is null || IsDesigning(initialPoints, earlier + Told, pending.Count))
        {
            return Space.Sample(Random);
        }

        return Map.Perturb(minimiser.Minimise(model.Evaluate, best.Point).Point, 0.1 / Math.Sqrt(dimension), 1, Random);
    }

    protected override void Observe(Observation observation)
    {
        choice?.Add(observation);
        model.Add(Map.Encode(observation.Point), observation.Merit);
        best = observation.Merit < (best?.Merit ?? double.PositiveInfinity) ? observation : best;
    }
}
