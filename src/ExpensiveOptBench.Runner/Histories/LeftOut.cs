using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Runner.Histories;

/// <summary>The rows of a history that are not used: a few lines for the terminal, and one each for the record.</summary>
/// <param name="source">The file or folder, as the study names it.</param>
internal sealed class LeftOut(string source)
{
    private const int MostExplained = 3;
    private const int MostRanges = 12;

    private readonly List<(EarlierPlace Place, string Kind, string Cause)> rows = [];

    public int Count => rows.Count;

    public IEnumerable<string> All => rows.Select(Explain);

    /// <param name="place">Where the row stands.</param>
    /// <param name="kind">What it has in common with others, to follow "left out as".</param>
    /// <param name="cause">What is particular to it.</param>
    public void Add(EarlierPlace place, string kind, string cause) => rows.Add((place, kind, cause));

    /// <summary>The first few of each kind with their causes, and then where the others of that kind are.</summary>
    /// <param name="isRecorded">Whether the results folder will hold <see cref="All"/>.</param>
    public IEnumerable<string> Summary(bool isRecorded)
    {
        foreach (var kind in rows.GroupBy(row => row.Kind))
        {
            var explained = kind.Count() > MostExplained + 1 ? MostExplained : kind.Count();
            foreach (var row in kind.Take(explained))
            {
                yield return Explain(row);
            }

            if (kind.Skip(explained).Select(row => row.Place).ToList() is [var first, ..] others)
            {
                yield return $"{source}: {others.Count} more rows are left out as {kind.Key}"
                    + (first.Run is null ? $", on lines {Ranges(others.ConvertAll(place => place.Number))}." : ".")
                    + (isRecorded ? $" {StoredHistory.LeftOutFileName} in the results folder names each." : "");
            }
        }
    }

    private static string Ranges(List<long> lines)
    {
        // Consecutive lines keep the same distance from their position in the list.
        var ranges = lines.Index().GroupBy(line => line.Item - line.Index, line => line.Item)
            .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}").ToList();
        return string.Join(", ", ranges.Take(MostRanges)) + (ranges.Count > MostRanges ? " and others" : "");
    }

    private string Explain((EarlierPlace Place, string Kind, string Cause) row) =>
        (row.Place.Run is null ? $"{source}:{row.Place.Number}" : $"{source}: {row.Place}")
        + $": left out as {row.Kind}: {row.Cause}.";
}
