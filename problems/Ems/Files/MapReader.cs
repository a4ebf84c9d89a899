using ExpensiveOptBench.Simulation;
using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>Reads the positions in a user's files onto one flat map, centred on the middle of the first file.</summary>
internal sealed class MapReader
{
    private const double KmPerDegree = 111.195, FarthestKm = 300;

    private Origin? origin;

    public Position[] Read(string path) => Read(CsvTable.Read(path));

    /// <summary>One position for each row.</summary>
    public Position[] Read(CsvTable table)
    {
        var (east, north, inDegrees) = ColumnsOf(table);
        Position[] written = [.. table.Rows.Select(row => inDegrees
            ? new Position(Degrees(row, east, 180), Degrees(row, north, 90))
            : new Position(row.Number(east), row.Number(north)))];
        origin ??= new(table.Path, inDegrees, new(Median(written.Select(at => at.X)), Median(written.Select(at => at.Y))));
        if (origin.InDegrees != inDegrees)
        {
            throw table.Rows[0].Error(
                $"positions are in {Unit(inDegrees)}, but {origin.Path} has them in {Unit(!inDegrees)}. Use the same in both.");
        }

        return [.. written.Zip(table.Rows, origin.Project)];
    }

    private static (string East, string North, bool InDegrees) ColumnsOf(CsvTable table)
    {
        var longitude = Array.Find(["longitude", "lon", "lng", "long"], table.Has);
        var latitude = Array.Find(["latitude", "lat"], table.Has);
        var (x, y) = (Array.Find(["x", "x km", "x (km)"], table.Has), Array.Find(["y", "y km", "y (km)"], table.Has));
        return (longitude, latitude, x, y) switch
        {
            (not null, not null, _, _) => (longitude, latitude, true),
            (_, _, not null, not null) => (x, y, false),
            _ => throw new InputException(
                $"{table.Path}:{table.Rows[0].Line - 1}: the columns ({string.Join(", ", table.Columns.Take(12))}) "
                + "give no position. Name two of them \"latitude\" and \"longitude\", or \"x\" and \"y\" for km."),
        };
    }

    private static double Degrees(CsvRow row, string column, int limit) =>
        row.Number(column) is var degrees && Math.Abs(degrees) <= limit
            ? degrees
            : throw row.Error(column, Invariant($"is out of range. Give decimal degrees from -{limit} to {limit}."));

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt((values.Count() - 1) / 2);

    private static string Unit(bool inDegrees) => inDegrees ? "latitude and longitude" : "km";

    private sealed record Origin(string Path, bool InDegrees, Position Middle)
    {
        public Position Project(Position written, CsvRow row)
        {
            var (east, north) = (written.X - Middle.X, written.Y - Middle.Y);
            var at = InDegrees
                ? new Position(
                    Math.IEEERemainder(east, 360) * KmPerDegree * PortableMath.CosPi(Middle.Y / 180), north * KmPerDegree)
                : new Position(east, north);
            var distance = at.DistanceTo(default);
            var hint = InDegrees ? "swapped or missing coordinates" : "metres in place of km";
            return distance <= FarthestKm ? at : throw row.Error(Invariant(
                $"the position is {distance:G5} km from the middle of {Path}, and the limit is {FarthestKm}. Look for {hint}."));
        }
    }
}
