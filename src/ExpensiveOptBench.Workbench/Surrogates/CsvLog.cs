using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Input;
using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>How to read a CSV log that has one replication in each row.</summary>
internal sealed record CsvLog(string Path)
{
    private static readonly string[] SummaryWords =
        ["TOTAL", "TOTALS", "GRAND TOTAL", "SUBTOTAL", "SUM", "MEAN", "AVERAGE", "SUMME", "GESAMT"];

    /// <summary>The objective's column; by default the one called <c>objective</c>, or else the last.</summary>
    public string? Objective { get; init; }

    /// <summary>The variables' columns; by default all others.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>The column that tells runs apart, if there is one.</summary>
    public string? Run { get; init; }

    public Goal Goal { get; init; }

    /// <summary>The log, and the column that was taken for the objective.</summary>
    public (TrainingLog Log, string Objective) Read()
    {
        var table = CsvTable.Read(Path, [.. new[] { Objective, Run }.OfType<string>(), .. Variables]);
        if (table.Has(ExpoBench.Point))
        {
            throw new InputException($"{Path}: this is an EXPObench log. Give it to `eob import`, and learn from that folder.");
        }

        var objective = Objective ?? (table.Has("objective") ? "objective" : table.Columns[^1]);
        var rows = table.Rows.Where(row => LoggedNumber.Of(row, objective) is not null).ToList();
        RefuseSummary(table, rows, objective);
        List<string> warnings = [];
        var columns = VariableColumns(table, objective).ConvertAll(name => Column(table, name, rows, warnings));
        var log = new TrainingLog(Path, new(new Space(columns.Select(column => column.Variable))) { Goal = Goal });
        foreach (var (n, row) in rows.Index())
        {
            log.At([.. columns.Select(column => column.Values[n])], Run is null ? null : row.Text(Run))
                .Replications.Add([row.Number(objective)]);
        }

        log.Warnings.AddRange(warnings);
        log.WarnOfFailures(table.Rows.Count - rows.Count);
        return (log, objective);
    }

    // A row of totals has a number in every numeric column, so only its label or its sum gives it away.
    private static void RefuseSummary(CsvTable table, List<CsvRow> rows, string objective)
    {
        static string Word(string cell) => cell.TrimEnd(':').ToUpperInvariant();
        const string Advice = "Remove the row: each must be one replication.";
        if (rows.Count < 3)
        {
            return;
        }

        // A category may well be called "mean", but then it is not on the first or last rows alone.
        var middle = rows.Skip(1).SkipLast(2).ToList();
        foreach (var row in rows.Except(middle))
        {
            foreach (var j in Enumerable.Range(0, table.Columns.Count + 1).Where(j => SummaryWords.Contains(Word(row.Cell(j)))))
            {
                if (!middle.Exists(other => Word(other.Cell(j)) == Word(row.Cell(j))))
                {
                    throw row.Error($"\"{row.Cell(j)}\" looks like the label of a row of totals or means. {Advice}");
                }
            }
        }

        var others = rows.SkipLast(1).Select(row => row.Number(objective)).ToList();
        var (sum, last) = (others.Sum(), rows[^1].Number(objective));
        if (Math.Abs(sum) > 2 * others.Max(Math.Abs) && Math.Abs(last - sum) <= 1e-4 * Math.Abs(sum))
        {
            throw rows[^1].Error(objective, $"is the sum of the rows above. {Advice}");
        }
    }

    private static ObservedVariable Categories(CsvTable table, string name, List<CsvRow> rows, List<string> warnings)
    {
        Dictionary<CsvRow, string> labels = [];
        foreach (var alike in table.Rows.Zip(table.Labels(name)).GroupBy(pair => pair.Second, pair => pair.First))
        {
            var commonest = alike.CountBy(row => row.Text(name)).MaxBy(spelling => spelling.Value).Key;
            alike.ToList().ForEach(row => labels[row] = commonest);
        }

        if (rows.Find(row => labels[row] != row.Text(name)) is { } respelt)
        {
            warnings.Add(respelt.Error(name, $"is taken for \"{labels[respelt]}\". If they differ, rename one.").Message);
        }

        return ObservedVariable.OfCategories(name, rows.ConvertAll(row => labels[row]));
    }

    private List<string> VariableColumns(CsvTable table, string objective)
    {
        List<int> taken = [.. new[] { objective, Run }.OfType<string>().Select(table.IndexOf)];
        List<string> names = [.. (Variables.Count > 0 ? Variables : table.Columns)
            .Where(name => name.Length > 0 && !taken.Contains(table.IndexOf(name))).DistinctBy(table.IndexOf)];
        return names.Count > 0 ? names : throw new InputException($"{Path}: no column is left for a variable. Add one for each.");
    }

    // A stray word among numbers is a slip to report, and no reason to take every number for a category.
    private ObservedVariable Column(CsvTable table, string name, List<CsvRow> rows, List<string> warnings) =>
        rows.Count == 0 ? throw new InputException($"{Path}: no row has a value of the objective. Check --objective.")
        : 2 * rows.Count(row => NumberText.Read(row.Text(name)) is (null, null)) > rows.Count
            ? Categories(table, name, rows, warnings)
            : ObservedVariable.OfNumbers(name, rows.ConvertAll(row => row.Number(name)));
}
