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

        var (names, districts) = (NamesIn(table), table.Has("district") ? DistrictsIn(table) : null);
        ListedStation[] stations = [.. table.Rows.Select((row, i) =>
            new ListedStation(names[i], positions[i], districts?[i], table.Has("vehicles") ? Vehicles(row) : null))];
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

        if (Key(table.Rows[^1].Text(column)) is "TOTAL" or "TOTALS" or "SUM" or "GRAND TOTAL")
        {
            throw table.Rows[^1].Error(column, "looks like a row of totals. Remove it, or rename the station.");
        }

        var lines = new Dictionary<string, int>();
        return [.. table.Rows.Zip(Labels(table, column), (row, name) => lines.TryAdd(Key(name), row.Line)
            ? name
            : throw row.Error(column, Invariant($"is also on line {lines[Key(name)]}. Give each station a name of its own.")))];
    }

    // Each district keeps the spelling of its first row.
    private static string[] DistrictsIn(CsvTable table)
    {
        var written = Labels(table, "district");
        var spellings = written.DistinctBy(Key).ToDictionary(Key);
        return Array.ConvertAll(written, district => spellings[Key(district)]);
    }

    // Labels become the names of variables, which must fit on one line.
    private static string[] Labels(CsvTable table, string column) =>
        [.. table.Rows.Zip(table.Labels(column), (row, text) => text.Length > 0
            ? string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
            : throw row.Error(column, "must be filled. Fill it in, or remove the column."))];

    private static string Key(string label) => label.TrimEnd('.').ToUpperInvariant();

    private static int Vehicles(CsvRow row) =>
        row.Integer("vehicles") is >= 0 and <= CityOptions.LargestFleet and var vehicles
            ? vehicles
            : throw row.Error("vehicles", Invariant($"is out of range. Give 0 to {CityOptions.LargestFleet}."));
}
