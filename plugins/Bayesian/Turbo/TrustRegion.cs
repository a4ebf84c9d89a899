using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>A point, and a value that its mean is very probably below.</summary>
internal sealed record Estimate(Point Point, double Bound);

/// <summary>One local run: its own observations, a Gaussian process of them, and a box around the best.</summary>
/// <param name="awaited">The results that it needs before its first model.</param>
internal sealed class TrustRegion(FeatureMap map, bool isExact, SideLength side, Point[] design, int awaited)
{
    private const int Capacity = 200;

    // The authors' bounds. Their cap on the noise would make a model of a noisy simulator interpolate luck.
    private readonly GaussianProcessSettings settings = new()
    {
        LengthScale = new(0.5, 0.005, 2),
        SignalVariance = new(1, 0.05, 20),
        NoiseVariance = new(0.005, 0.0005, isExact ? 0.2 : 10),
    };

    private readonly TrainingSet data = new(Capacity);
    private readonly List<double> batch = [];
    private GaussianProcess? process;
    private Sample? lowest;
    private double worst = double.NegativeInfinity, toBeat;

    /// <summary>The points of its first design that are still to be asked for.</summary>
    public Queue<Point> Design { get; } = new(design);

    public bool IsReady => process is not null;

    public bool HasNarrowed => side.Value <= SideLength.First / 4;

    public bool HasCollapsed => side.Value < SideLength.Shortest;

    public GaussianProcess Process => process ?? throw new InvalidOperationException("The region has no model yet.");

    /// <summary>The centre: the best observation, or under noise that of least posterior mean. Null until it is ready.</summary>
    public Estimate? Best { get; private set; }

    /// <summary>The box's side in each variable: in proportion to the length scales, with the volume of a cube.</summary>
    public double[] Sides()
    {
        double[] scales = [.. map.Space.Variables.Select((variable, j) =>
            variable.IsConstant || variable.Kind == VariableKind.Categorical
                ? double.NaN
                : Process.Hyperparameters.LengthScales[map.FeaturesOf(j).Start.Value])];
        var mean = PortableMath.Exp(scales.Where(double.IsFinite).DefaultIfEmpty(1).Average(scale => PortableMath.Log(scale)));
        return Array.ConvertAll(scales, scale => double.IsFinite(scale) ? side.Value * scale / mean : side.Value);
    }

    /// <param name="isStep">Whether the region chose the point, and so is judged by it.</param>
    public void Add(Point point, double merit, bool isStep)
    {
        var sample = new Sample(point, map.Encode(point), merit);
        if (isStep)
        {
            toBeat = batch.Count == 0 ? lowest!.Value : toBeat;
            batch.Add(merit);
        }

        data.Add(sample);
        if (double.IsFinite(merit))
        {
            (lowest, worst) = (lowest is null || merit < lowest.Value ? sample : lowest, Math.Max(worst, merit));
        }
    }

    /// <summary>Brings the side length, the model and the centre up to date with what has been added.</summary>
    public void Update()
    {
        if (batch.Count > 0)
        {
            side.Judge(batch.Min(), toBeat, batch.Count);
            batch.Clear();
        }

        var isWaiting = process is null && (Design.Count > 0 || data.Samples.Count < awaited);
        if (lowest is null || isWaiting || process?.Count == data.Samples.Count)
        {
            return;
        }

        Model(Best?.Point ?? lowest.Point);
        var centre = isExact ? lowest : LeastFitted() ?? lowest;
        var (mean, deviation) = Process.Predict(centre.Features);
        Best = new(centre.Point, mean + (2 * deviation));
    }

    private Sample? LeastFitted() => data.Samples.Index().Where(one => double.IsFinite(one.Item.Value))
        .OrderBy(one => Process.FittedValue(one.Index)).FirstOrDefault().Item;

    private void Model(Point focus)
    {
        var needsFit = process is null || data.IsStale;
        if (needsFit)
        {
            var start = (process ?? new(map.Dimension, settings)).Hyperparameters;
            data.Refresh(map.Encode(focus), start.LengthScales);
            process = new(map.Dimension, settings) { Hyperparameters = start };
        }

        // A failure counts as the region's worst value.
        foreach (var sample in data.Samples.Skip(Process.Count))
        {
            Process.Add(sample.Features, double.IsFinite(sample.Value) ? sample.Value : worst);
        }

        if (needsFit)
        {
            Process.Fit(20);
        }
    }
}
