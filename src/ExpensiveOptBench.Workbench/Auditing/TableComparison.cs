using System.Globalization;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>Compares stored tables, cell by cell, with tables of the same runs that were made in another way.</summary>
/// <param name="stored">The tables under audit. Those that it lacks are passed over.</param>
/// <param name="witness">The folder of the other tables.</param>
/// <param name="says">Introduces the witness's value, as in "the journal gives".</param>
internal sealed class TableComparison(ResultsFolder stored, string witness, string says)
{
    private const int LongestValue = 60;

    /// <summary>Whether a column of a file is to be compared.</summary>
    public Func<string, string, bool> Compares { get; init; } = (_, _) => true;

    /// <summary>Whether numbers may differ by what <see cref="LastDigits"/> explain.</summary>
    public bool AllowsRounding { get; init; }

    /// <summary>The first difference in each table, for each of these runs. They must be in the tables' order.</summary>
    public IEnumerable<string> Differences(IReadOnlyList<string> runs) => ByRun(runs).Select(difference => difference.Text);

    /// <summary>The same, each with its run.</summary>
    public IEnumerable<(string Run, string Text)> ByRun(IReadOnlyList<string> runs) =>
        Of(Schemas.Runs, stored.Runs, runs)
            .Concat(Of(Schemas.Evaluations, stored.Evaluations, runs))
            .Concat(Of(Schemas.Recommendations, stored.Recommendations, runs))
            .Concat(Of(Schemas.Iterations, stored.Iterations, runs));

    private bool AreSame(object? left, object? right) =>
        Equals(left, right) || (AllowsRounding && left is double one && right is double other && LastDigits.Explain(one, other));

    private (string Place, object? Left, object? Right)? Difference(string column, object? left, object? right)
    {
        // A failure's first line is its cause. The rest is for debugging, and may name folders that differ from run to run.
        if (column == "error" && left is string stated && right is string repeated)
        {
            (left, right) = (stated.Split('\n')[0], repeated.Split('\n')[0]);
        }

        if (left is not IReadOnlyList<double> first || right is not IReadOnlyList<double> second)
        {
            return AreSame(left, right) ? null : (column, left, right);
        }

        var same = first.Zip(second).TakeWhile(pair => pair.First.Equals(pair.Second) || AreSame(pair.First, pair.Second))
            .Count();
        return first.Count != second.Count ? ($"the length of {column}", first.Count, second.Count)
            : same < first.Count ? ($"{column}[{same}]", first[same], second[same])
            : null;
    }

    private static string Show(object? value) => value switch
    {
        null => "null",
        bool flag => flag ? "true" : "false",
        string text => $"\"{Failures.OneLine(text.Length > LongestValue ? text[..LongestValue] + "..." : text)}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private IEnumerable<(string, string)> Of<TRow>(Table<TRow> table, Func<IEnumerable<TRow>> rows, IReadOnlyList<string> runs)
        where TRow : Row, new()
    {
        // A folder under rules 1 may have been written before the later columns existed.
        var columns = table.Cells.Where(column => Compares(table.FileName, column.Name))
            .Where(column => stored.Manifest.Rules != Manifest.FirstRules || !table.IsLater(column.Name))
            .ToList();
        if (!stored.Has(table) || columns.Count == 0)
        {
            yield break;
        }

        using var found = new RunCursor<TRow>(rows());
        using var expected = new RunCursor<TRow>(table.Read(witness));
        foreach (var run in runs)
        {
            if (FirstDifference(found.RowsOf(run), expected.RowsOf(run), columns) is { } difference)
            {
                yield return (run, $"{table.FileName}: run {run}, {difference}.");
            }
        }
    }

    private string? FirstDifference<TRow>(
        IEnumerable<TRow> found, IEnumerable<TRow> expected, List<(string Name, Func<TRow, object?> Of)> columns)
    {
        using var left = found.GetEnumerator();
        using var right = expected.GetEnumerator();
        var (rows, first) = (0L, (string?)null);
        var (hasLeft, hasRight) = (left.MoveNext(), right.MoveNext());
        for (; hasLeft && hasRight; rows++, (hasLeft, hasRight) = (left.MoveNext(), right.MoveNext()))
        {
            for (var j = 0; j < columns.Count && first is null; j++)
            {
                var (name, cell) = columns[j];
                if (Difference(name, cell(left.Current), cell(right.Current)) is var (place, value, other))
                {
                    first = $"row {rows}: {place} is {Show(value)}, but {says} {Show(other)}";
                }
            }
        }

        var count = hasLeft ? $"more than the {rows} rows that {says}" : hasRight ? $"{rows} rows, but {says} more" : null;
        return count is null ? first : first is null ? $"has {count}" : $"{first}; it has {count}";
    }
}
