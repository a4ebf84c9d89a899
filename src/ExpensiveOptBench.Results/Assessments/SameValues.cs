namespace ExpensiveOptBench.Results.Assessments;

/// <summary>Makes stored points equal if their coordinates are.</summary>
internal sealed class SameValues : IEqualityComparer<double[]>
{
    public static SameValues Comparer { get; } = new();

    public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(double[] obj) => obj.Aggregate(0, HashCode.Combine);
}
