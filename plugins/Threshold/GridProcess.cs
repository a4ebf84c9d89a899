using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Threshold;

/// <summary>
/// The Gaussian process of Antunes, Pereira and Ribeiro, with a squared-exponential ARD kernel and the sample mean, seen through
/// the points of the search grid, which it knows by their indices.
/// </summary>
internal sealed class GridProcess
{
    private const double GrowthBetweenFits = 1.1;

    private static readonly GaussianProcessSettings Settings =
        new() { Shape = KernelShape.SquaredExponential, UsesSampleMean = true };

    private readonly GaussianProcess process;
    private readonly double[] grid;
    private readonly List<(double[] At, bool Failed)> simulated = [];
    private int countAtLastFit;

    public GridProcess(Space space, IReadOnlyList<Point> searchGrid)
    {
        (Features, GridSize) = (new(space), searchGrid.Count);
        process = new(Features.Dimension, Settings);
        grid = new double[GridSize * Features.Dimension];
        for (var index = 0; index < GridSize; index++)
        {
            Features.Encode(searchGrid[index], grid.AsSpan(index * Features.Dimension, Features.Dimension));
        }
    }

    public FeatureMap Features { get; }

    public int GridSize { get; }

    /// <summary>Whether any simulation has succeeded. Until then there is nothing to predict from.</summary>
    public bool HasData => process.Count > 0;

    public ReadOnlySpan<double> FeaturesAt(int index) => grid.AsSpan(index * Features.Dimension, Features.Dimension);

    /// <summary>Fits here, and never on demand, so that being asked for a prediction cannot change a later one.</summary>
    public void Add(Observation observation)
    {
        var at = Features.Encode(observation.Point);
        simulated.Add((at, observation.Failed));
        if (observation.Failed)
        {
            return;
        }

        process.Add(at, observation.Objective);
        if (process.Count >= GrowthBetweenFits * countAtLastFit)
        {
            process.Fit();
            countAtLastFit = process.Count;
        }
    }

    /// <summary>The predicted mean at every grid point.</summary>
    public double[] Means()
    {
        var means = new double[GridSize];
        process.PredictMany(grid, means);
        return means;
    }

    public Prediction[] Predict(IReadOnlyList<int> indices)
    {
        var inputs = new double[indices.Count * Features.Dimension];
        for (var k = 0; k < indices.Count; k++)
        {
            FeaturesAt(indices[k]).CopyTo(inputs.AsSpan(k * Features.Dimension));
        }

        var (means, deviations) = (new double[indices.Count], new double[indices.Count]);
        process.PredictMany(inputs, means, deviations);
        return [.. means.Zip(deviations, (mean, deviation) => new Prediction(mean, deviation))];
    }

    /// <summary>
    /// Whether the nearest simulation failed. The process learns nothing from failures, so a search that ignored them would
    /// return to the same spot for ever.
    /// </summary>
    public bool IsLikelyToFail(int index) =>
        simulated.Count > process.Count
        && simulated.MinBy(other => (SquaredDistance(FeaturesAt(index), other.At), other.Failed)).Failed;

    private static double SquaredDistance(ReadOnlySpan<double> a, double[] b)
    {
        var sum = 0.0;
        for (var j = 0; j < b.Length; j++)
        {
            sum += (a[j] - b[j]) * (a[j] - b[j]);
        }

        return sum;
    }
}
