namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The diagonal of a square matrix and a band below it, column by column.</summary>
internal sealed class BandMatrix(int size, int bandwidth)
{
    private readonly double[] entries = new double[size * (bandwidth + 1)];

    public int Size => size;

    public int Bandwidth => bandwidth;

    /// <summary>A column from its diagonal entry down.</summary>
    public Span<double> Column(int j) => entries.AsSpan(j * (bandwidth + 1), Math.Min(bandwidth + 1, size - j));
}
