using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Replications that are numbered in a row. Points that are simulated on the same ones share random numbers.</summary>
internal readonly record struct SamplePath(long First, int Replications);

/// <summary>A point on one sample path, and the mean of its results so far.</summary>
internal sealed class Site(Point point, double[] features, SamplePath path)
{
    private int told, succeeded;
    private double mean;

    public Point Point => point;

    public double[] Features => features;

    public SamplePath Path => path;

    public bool IsPending => told < path.Replications;

    /// <summary>Infinite while it is pending, and if most of its replications failed.</summary>
    public double Value => IsPending || HasFailed ? double.PositiveInfinity : mean;

    public bool HasFailed => !IsPending && 2 * succeeded <= told;

    /// <summary>If its value is an outlier, the further standard deviation that would explain it; otherwise 0.</summary>
    public double Doubt { get; set; }

    public double DistanceTo(Site other) => Math.Sqrt(Vectors.SquaredDistance(features, other.Features));

    public void Add(Observation observation)
    {
        told++;
        if (!observation.Failed)
        {
            succeeded++;
            mean += (observation.Merit / succeeded) - (mean / succeeded);
        }
    }
}
