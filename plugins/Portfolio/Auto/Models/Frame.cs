using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A model's coordinates: a metric, with the centre of the search at 0 and typical data at a distance of 1.</summary>
internal sealed class Frame(FeatureMap map, Metric metric, Point centre, double radius)
{
    public FeatureMap Map => map;

    public Point Centre => centre;

    /// <summary>The centre's features.</summary>
    public double[] Origin { get; } = map.Encode(centre);

    public double Radius => radius;

    public int Dimension => map.Dimension;

    /// <summary>For each feature, the direction in which it grows fastest, with a length of 1.</summary>
    public double[][] Axes { get; } = Array.ConvertAll(metric.Backward, Normalised);

    public static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Vectors.Dot(vector, vector));

    public static double[] Normalised(double[] vector) =>
        Along(new double[vector.Length], 1 / Math.Max(Length(vector), 1e-300), vector);

    public static double[] Along(double[] start, double distance, double[] direction)
    {
        double[] end = [.. start];
        Vectors.Axpy(distance, direction, end);
        return end;
    }

    /// <summary>A place at about this distance from another, in a random direction.</summary>
    public static double[] Around(double[] z, double distance, RandomStream random) =>
        Along(z, distance / Math.Sqrt(z.Length), Array.ConvertAll(z, _ => random.NextNormal()));

    /// <summary>The most that a feature changes over a distance of 1.</summary>
    public double Reach(int feature) => radius * Length(metric.Backward[feature]);

    public double[] Of(Point point) => Of(map.Encode(point));

    public double[] Of(double[] features)
    {
        var z = Metric.Times(metric.Forward, Along(features, -1, Origin));
        Vectors.Scale(1 / radius, z);
        return z;
    }

    public double[] FeaturesAt(ReadOnlySpan<double> z) => Along(Origin, radius, Metric.Times(metric.Backward, z));

    /// <summary>The feasible point at or near a place.</summary>
    public Point PointAt(double[] z) => map.Decode(FeaturesAt(z));
}
