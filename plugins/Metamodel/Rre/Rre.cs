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
internal sealed class Rre(OptimiserContext context, RreOptions options) : LoopOptimiser(context)
{
    private readonly CautiousChoice? choice = CautiousChoice.UnlessProvided(context);

    public override Point? Recommend() => choice?.Choose();

    protected override void Observe(Observation observation) => choice?.Add(observation);

    protected override async Task Search()
    {
        var map = new FeatureMap(Space);
        var model = new ReluExpansion(map.Dimension, options.BasisFunctions, options.Regularisation, Random);
        var minimiser = new SpaceMinimiser(map) { MaxEvaluations = 20 };
        var dimension = Math.Max(Space.Variables.Count(variable => !variable.IsConstant), 1);
        Observation? best = null;
        void Learn(Observation observation)
        {
            model.Add(map.Encode(observation.Point), observation.Merit);
            best = observation.Merit < (best?.Merit ?? double.PositiveInfinity) ? observation : best;
        }

        Context.TopHistory.ToList().ForEach(Learn);
        for (var i = Context.TopHistory.LongCount(); ; i++)
        {
            var point = best is null || i < (options.InitialPoints ?? dimension)
                ? Space.Sample(Random)
                : map.Perturb(minimiser.Minimise(model.Evaluate, best.Point).Point, 0.1 / Math.Sqrt(dimension), 1, Random);
            Learn(await Evaluate(point));
        }
    }
}
