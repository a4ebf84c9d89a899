using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// The defaults of the bayesian-optimization package, version 1.2. As a historical baseline it keeps both of their faults: it
/// interpolates noise, and gives raw inputs of any range one length scale.
/// </summary>
internal sealed class ConfidenceBoundSearch : PointwiseOptimiser
{
    private const double Kappa = 2.576;
    private const int FitRestarts = 5;
    private const int WarmUpPoints = 10_000;
    private const int LocalSearches = 10;

    private static readonly Hyperprior LengthScale = new(1, 1e-5, 1e5);

    private static readonly GaussianProcessSettings Settings = new()
    {
        SharesLengthScale = true,
        UsesSampleMean = true,
        LengthScale = LengthScale,
        SignalVariance = Hyperprior.Fixed(1),
        NoiseVariance = Hyperprior.Fixed(1e-6),
        MaxFitPoints = OutputModel.Capacity,
    };

    private readonly int initialPoints, earlier;
    private readonly SpaceMinimiser minimiser;
    private readonly double[] ranges;
    private readonly TrainingSet data = new(OutputModel.Capacity);

    public ConfidenceBoundSearch(OptimiserContext context, int initialPoints)
        : base(context)
    {
        (this.initialPoints, earlier) = (initialPoints, context.TopHistory.Count());
        minimiser = new(Map) { MaxEvaluations = 100 };
        ranges = new double[Map.Dimension];
        for (var j = 0; j < Space.Dimension; j++)
        {
            ranges.AsSpan(Map.FeaturesOf(j)).Fill(RangeOf(Space.Variables[j]));
        }

        context.TopHistory.ToList().ForEach(Learn);
    }

    public override Point? Recommend() => null;

    protected override Point Propose(IReadOnlyList<Point> pending)
    {
        if (IsDesigning(initialPoints, earlier + Told, pending.Count))
        {
            return Space.Sample(Random);
        }

        var process = Fit();
        process.SetPending(pending.Select(point => Raw(Map.Encode(point))));
        var (best, bound) = (WarmUp(process), Bound(process));
        for (var run = 0; run < LocalSearches; run++)
        {
            var found = minimiser.Minimise(bound, Space.Sample(Random));
            best = found.Value < best.Value ? found : best;
        }

        return best.Point;
    }

    protected override void Observe(Observation observation) =>
        data.Add(new(observation.Point, Raw(Map.Encode(observation.Point)), observation.Merit));

    private static double RangeOf(Variable variable) => variable switch
    {
        { Kind: VariableKind.Categorical } => 1,
        { Scale: Scale.Log } => PortableMath.Log(variable.Max) - PortableMath.Log(variable.Min),
        _ => variable.Max - variable.Min,
    };

    private double[] Raw(ReadOnlySpan<double> features)
    {
        var raw = features.ToArray();
        Stretch(raw);
        return raw;
    }

    private void Stretch(Span<double> features)
    {
        for (var j = 0; j < ranges.Length; j++)
        {
            features[j] *= ranges[j];
        }
    }

    private GaussianProcess Fit()
    {
        data.Refresh(data.Samples.MinBy(sample => sample.Value)!.Features, ranges);
        var process = new GaussianProcess(Map.Dimension, Settings);
        var targets = Standardisation.Targets([.. data.Samples.Select(sample => sample.Value)]);
        foreach (var (sample, target) in data.Samples.Zip(targets))
        {
            process.Add(sample.Features, target);
        }

        var (highest, best) = (process.Fit(), process.Hyperparameters);
        for (var restart = 0; restart < FitRestarts; restart++)
        {
            var scale = LengthScale.Min * PortableMath.Pow(LengthScale.Max / LengthScale.Min, Random.NextDouble());
            process.Hyperparameters = best with { LengthScales = [.. ranges.Select(_ => scale)] };
            var likelihood = process.Fit();
            (highest, best) = likelihood > highest ? (likelihood, process.Hyperparameters) : (highest, best);
        }

        process.Hyperparameters = best;
        return process;
    }

    private (Point Point, double Value) WarmUp(GaussianProcess process)
    {
        // Under linear constraints a uniform point can take a random walk to find.
        var count = Space.Constraints.Count > 0 ? WarmUpPoints / 20 : WarmUpPoints;
        var (points, inputs) = (new Point[count], new double[count * ranges.Length]);
        var (means, deviations) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            var input = inputs.AsSpan(i * ranges.Length, ranges.Length);
            Map.Encode(points[i] = Space.Sample(Random), input);
            Stretch(input);
        }

        process.PredictMany(inputs, means, deviations);
        Vectors.Axpy(-Kappa, deviations, means);
        return points.Zip(means).MinBy(pair => pair.Second);
    }

    private Differentiable Bound(GaussianProcess process)
    {
        var deviationGradient = new double[ranges.Length];
        return (x, gradient) =>
        {
            var (mean, deviation) = process.Predict(Raw(x), gradient, deviationGradient);
            Vectors.Axpy(-Kappa, deviationGradient, gradient);
            Stretch(gradient);
            return mean - (Kappa * deviation);
        };
    }
}
