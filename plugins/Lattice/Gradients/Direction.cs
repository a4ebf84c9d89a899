namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>Lengths and unit vectors, safe for gradients whose squares would overflow.</summary>
internal static class Direction
{
    public static double Length(double[] vector) => vector.Aggregate(0.0, PortableMath.Hypot);

    /// <summary>The unit vector; null if there is none.</summary>
    public static double[]? Of(double[] vector) =>
        Length(vector) is > 0 and < double.PositiveInfinity and var length ? [.. vector.Select(entry => entry / length)] : null;
}
