namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// The route through a lattice too large to factor: slices through the best node, on a few axes at a time. A sweep visits
/// every axis once, in random company, and each sweep is finer than the last.
/// </summary>
internal sealed class Slices(Grid grid, int axesPerSlice, RandomStream random)
{
    private const int Reach = 3;
    private const double WidestMesh = 0.1;

    private double mesh = WidestMesh;

    public int[] Strides => grid.Strides(mesh);

    /// <summary>Whether neighbouring sites are neighbouring nodes.</summary>
    public bool AreFinest => Strides.All(stride => stride == 1);

    /// <summary>The axes of each slice in one sweep. The last slice is filled up from the first.</summary>
    public IEnumerable<int[]> Sweep()
    {
        int[] axes = [.. Enumerable.Range(0, grid.Dimension)];
        random.Shuffle<int>(axes);
        var count = Math.Min(axesPerSlice, axes.Length);
        return axes.Concat(axes.Take(count - 1)).Chunk(count).Where(slice => slice.Length == count);
    }

    public Window Through(int[] centre, int[] axes) => Window.Slice(grid, centre, axes, Strides, Reach);

    /// <summary>Sets the next sweep's mesh. Once the finest finds nothing, the widest gets another turn.</summary>
    public void Refine(bool hasMoved) => mesh = hasMoved ? mesh * 0.7 : AreFinest ? WidestMesh : mesh * 0.3;
}
