namespace ExpensiveOptBench.Optimisers.Threshold;

/// <summary>A cube that <paramref name="Depth"/> halvings of the unit cube give, known by the grid points in it.</summary>
internal sealed record MeshCell(int Depth, int[] Members);

/// <summary>
/// The cells into which the unit cube has been split. Only those that hold a point of the search grid exist, so that a split in d
/// dimensions does not make 2^d of them.
/// </summary>
internal sealed class Mesh
{
    // A thousandth of a variable's range: finer than any search grid in two dimensions or more.
    private const int GreatestDepth = 10;

    private readonly GridProcess model;
    private readonly MeshCell[] cellOf;

    public Mesh(GridProcess model)
    {
        (this.model, cellOf) = (model, new MeshCell[model.GridSize]);
        Array.Fill(cellOf, Whole = new(Depth: 0, [.. Enumerable.Range(0, model.GridSize)]));
    }

    public MeshCell Whole { get; }

    /// <summary>The cell that holds most of these points, the larger of equals; null if none of theirs can be split.</summary>
    public MeshCell? Fullest(IEnumerable<int> points) =>
        points.CountBy(index => cellOf[index])
            .Where(cell => cell.Key.Depth < GreatestDepth)
            .OrderByDescending(cell => cell.Value)
            .ThenBy(cell => cell.Key.Depth)
            .FirstOrDefault().Key;

    /// <summary>Where a node of a cell's own grid lies. Its levels are 0, 1 or 2 along each axis.</summary>
    public double[] Node(MeshCell cell, int[] levels) =>
        [.. levels.Select((level, axis) => Math.ScaleB(Slot(cell.Members[0], axis, cell.Depth) + (level / 2.0), -cell.Depth))];

    /// <summary>Halves a cell along every axis.</summary>
    public void Split(MeshCell cell)
    {
        var axes = Enumerable.Range(0, model.Features.Dimension);
        string Side(int index) => new([.. axes.Select(axis => Slot(index, axis, cell.Depth + 1) % 2 == 0 ? '-' : '+')]);
        foreach (var part in cell.Members.GroupBy(Side).Select(members => new MeshCell(cell.Depth + 1, [.. members])))
        {
            Array.ForEach(part.Members, index => cellOf[index] = part);
        }
    }

    private int Slot(int index, int axis, int depth) =>
        Math.Min((int)(model.FeaturesAt(index)[axis] * (1 << depth)), (1 << depth) - 1);
}
