using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Input;
using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>How to read a CSV log that has one replication in each row.</summary>
internal sealed record CsvLog(string Path)
{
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
        var columns = VariableColumns(table, objective).ConvertAll(name => Column(name, rows));
        var log = new TrainingLog(Path, new(new Space(columns.Select(column => column.Variable))) { Goal = Goal });
        foreach (var (n, row) in rows.Index())
        {
            log.At([.. columns.Select(column => column.Values[n])], Run is null ? null : row.Text(Run))
                .Replications.Add([row.Number(objective)]);
        }

        log.WarnOfFailures(table.Rows.Count - rows.Count);
        return (log, objective);
    }

    private List<string> VariableColumns(CsvTable table, string objective)
    {
        List<int> taken = [.. new[] { objective, Run }.OfType<string>().Select(table.IndexOf)];
        List<string> names = [.. (Variables.Count > 0 ? Variables : table.Columns)
            .Where(name => name.Length > 0 && !taken.Contains(table.IndexOf(name))).DistinctBy(table.IndexOf)];
        return names.Count > 0 ? names : throw new InputException($"{Path}: no column is left for a variable. Add one for each.");
    }

    // A stray word among numbers is a slip to report, and no reason to take every number for a category.
    private ObservedVariable Column(string name, List<CsvRow> rows) =>
        rows.Count == 0 ? throw new InputException($"{Path}: no row has a value of the objective. Check --objective.")
        : 2 * rows.Count(row => NumberText.Read(row.Text(name)) is (null, null)) > rows.Count
            ? ObservedVariable.OfCategories(name, rows.ConvertAll(row => row.Text(name)))
            : ObservedVariable.OfNumbers(name, rows.ConvertAll(row => row.Number(name)));
}
