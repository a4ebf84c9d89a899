namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A spot on the map, in km east and north.</summary>
internal readonly record struct Position(double X, double Y)
{
    public double DistanceTo(Position other) => PortableMath.Hypot(X - other.X, Y - other.Y);
}

/// <summary>A rectangle on the map.</summary>
internal readonly record struct Area(double West, double South, double Width, double Height)
{
    public static Area Around(IReadOnlyCollection<Position> positions, double margin = 0)
    {
        var (west, south) = (positions.Min(p => p.X) - margin, positions.Min(p => p.Y) - margin);
        return new(west, south, positions.Max(p => p.X) + margin - west, positions.Max(p => p.Y) + margin - south);
    }

    /// <summary>The position at these shares of the width and the height.</summary>
    public Position At(double across, double up) => new(West + (across * Width), South + (up * Height));

    /// <summary>The cell that holds a position, counted row by row, when the area is cut into a grid.</summary>
    public int CellOf(Position position, int columns, int rows) =>
        (Band(position.Y - South, Height, rows) * columns) + Band(position.X - West, Width, columns);

    private static int Band(double offset, double length, int bands) =>
        length > 0 ? Math.Min((int)(offset / length * bands), bands - 1) : 0;
}
