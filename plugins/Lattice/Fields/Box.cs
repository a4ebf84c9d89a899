namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>Numbers the sites of a box lattice, with the longest axis changing slowest so that neighbours stay close.</summary>
internal sealed class Box
{
    private readonly int[] spacings;

    public Box(int[] counts)
    {
        (Counts, spacings, Size) = (counts, new int[counts.Length], 1);
        foreach (var axis in Enumerable.Range(0, counts.Length).OrderBy(axis => counts[axis]))
        {
            (spacings[axis], Bandwidth) = (Size, Size);
            Size *= counts[axis];
        }
    }

    public int[] Counts { get; }

    public int Size { get; }

    /// <summary>The greatest difference between the numbers of two neighbours.</summary>
    public int Bandwidth { get; }

    /// <summary>The difference between the numbers of neighbours along an axis.</summary>
    public int Spacing(int axis) => spacings[axis];

    public int Coordinate(int site, int axis) => site / spacings[axis] % Counts[axis];

    public int[] Coordinates(int site) => [.. Counts.Select((_, axis) => Coordinate(site, axis))];
}
