namespace ExpensiveOptBench.Reports.Html;

/// <summary>The edge of a region on a grid, as line segments with a null after each, which is how plotly.js takes gaps.</summary>
internal sealed record Contour(IReadOnlyList<double?> X, IReadOnlyList<double?> Y)
{
    private static readonly (int I, int J)[] Corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)];

    /// <summary>Marching squares: the edge passes midway between neighbouring nodes that lie on different sides.</summary>
    public static Contour Trace(IReadOnlyList<double> columns, IReadOnlyList<double> rows, Func<int, int, bool> inside)
    {
        var crossings =
            from i in Enumerable.Range(0, columns.Count - 1)
            from j in Enumerable.Range(0, rows.Count - 1)
            from side in Corners.Zip(Corners.Skip(1))
            let a = (I: i + side.First.I, J: j + side.First.J)
            let b = (I: i + side.Second.I, J: j + side.Second.J)
            where inside(a.I, a.J) != inside(b.I, b.J)
            select (X: (columns[a.I] / 2) + (columns[b.I] / 2), Y: (rows[a.J] / 2) + (rows[b.J] / 2));

        // Each square is crossed an even number of times, so consecutive crossings pair up within it.
        var segments = crossings.Chunk(2).ToList();
        return new(
            [.. segments.SelectMany(ends => new double?[] { ends[0].X, ends[1].X, null })],
            [.. segments.SelectMany(ends => new double?[] { ends[0].Y, ends[1].Y, null })]);
    }
}
