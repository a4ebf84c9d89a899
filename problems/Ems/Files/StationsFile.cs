using ExpensiveOptBench.Simulation;
using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Ems;

internal sealed record ListedStation(string Name, Position At, string? District, int? Vehicles);

/// <summary>A user's stations: a position on each row, and perhaps a name, a district and a number of vehicles.</summary>
internal static class StationsFile
{
    public const int MostStations = 1000;

    public static ListedStation[] Read(string path, MapReader map)
    {
        var table = CsvTable.Read(path);
        var positions = map.Read(table);
        if (table.Rows.Count > MostStations)
        {
            throw table.Rows[MostStations].Error(
                Invariant($"there are over {MostStations} stations. Split the region, or join neighbours."));
        }

        var names = NamesIn(table);
        ListedStation[] stations = [.. table.Rows.Select((row, i) => new ListedStation(
            names[i],
            positions[i],
            table.Has("district") ? Filled(row, "district") : null,
            table.Has("vehicles") ? Vehicles(row) : null))];
        var total = stations.Sum(station => station.Vehicles);
        return table.Has("vehicles") && total is 0 or > CityOptions.LargestFleet
            ? throw table.Rows[^1].Error(Invariant(
                $"column \"vehicles\" adds up to {total}. Make that 1 to {CityOptions.LargestFleet}, or remove the column."))
            : stations;
    }

    private static string[] NamesIn(CsvTable table)
    {
        if (Array.Find(["name", "station", "id"], table.Has) is not { } column)
        {
            return [.. Enumerable.Range(0, table.Rows.Count).Select(Station.NameOf)];
        }

        var lines = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return [.. table.Rows.Select(row => Filled(row, column) is var name && lines.TryAdd(name, row.Line)
            ? name
            : throw row.Error(column, Invariant($"is also on line {lines[name]}. Give each station a name of its own.")))];
    }

    private static string Filled(CsvRow row, string column) =>
        row.Text(column) is { Length: > 0 } text
            ? text
            : throw row.Error(column, "must be filled. Fill it in, or remove the column.");

    private static int Vehicles(CsvRow row) =>
        row.Integer("vehicles") is >= 0 and <= CityOptions.LargestFleet and var vehicles
            ? vehicles
            : throw row.Error("vehicles", Invariant($"is out of range. Give 0 to {CityOptions.LargestFleet}."));
}
