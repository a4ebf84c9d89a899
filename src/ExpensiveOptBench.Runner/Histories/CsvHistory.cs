using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Runner.Histories;

/// <summary>Reads earlier evaluations from a CSV file with one replication in each row.</summary>
internal sealed class CsvHistory
{
    private const string Objective = "objective";

    private static readonly string[] FailedStatuses = ["FAILED", "FAIL", "FAILURE", "ERROR", "CRASHED", "TIMEOUT"];

    private readonly CsvTable table;
    private readonly ProblemInfo info;
    private readonly HashSet<int> used = [];
    private readonly string?[] variables, outputs, draws;
    private readonly string? fidelity, status;

    private CsvHistory(string path, string name, ProblemInfo info)
    {
        this.info = info;
        string[] needed =
        [
            .. info.Space.Variables.Where(variable => !variable.IsConstant).Select(variable => variable.Name),
            Objective,
            .. info.StochasticConstraints.Select(limit => limit.Output).Distinct(),
        ];
        table = CsvTable.Of(name, TextFile.Decode(path, CsvTable.MaxBytes), needed);
        if (needed.Distinct().GroupBy(table.IndexOf).FirstOrDefault(names => names.Count() > 1) is { } shared)
        {
            throw new InputException(
                $"{name}: one column would have to hold {string.Join(" and ", shared)}. Give each its own, named exactly so.");
        }

        if (info.Space.Variables.Any(variable => variable.Name == Objective))
        {
            throw new InputException($"{name}: a variable is called \"{Objective}\", as the column of results is. Rename it.");
        }

        used.UnionWith(needed.Select(table.IndexOf));
        string? Column(string wanted) => needed.Contains(wanted) ? wanted : Spare(wanted);
        variables = [.. info.Space.Variables.Select(variable => Column(variable.Name))];
        outputs = [.. info.Outputs.Select(Column)];
        (fidelity, status, draws) = (Spare("fidelity"), Spare("status"), [Spare("seed"), Spare("replication")]);
    }

    /// <param name="path">The file.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="info">The problem.</param>
    public static EarlierRows Read(string path, string name, ProblemInfo info)
    {
        var history = new CsvHistory(path, name, info);
        return new(history.table.Rows.Select(history.Row), [])
        {
            IgnoredColumns = [.. history.table.ColumnsBut(history.used)],
            AbsentOutputs = [.. info.Outputs.Where((_, k) => history.outputs[k] is null)],
        };
    }

    // A number that is ambiguous stops the reading, since the whole column may then be misread. Other text costs only its row.
    private static double? Number(CsvRow row, string? column) =>
        column is null || NumberText.Read(row.Text(column)) is (null, null) ? null : row.Number(column);

    private static EarlierValue Value(CsvRow row, string? column, Variable variable) =>
        column is null ? new("", null)
        : new(row.Text(column), variable.Choices.Contains(row.Text(column)) ? null : Number(row, column));

    // The problem's own names come first, so that a variable called "seed" stays a variable.
    private string? Spare(string column) => table.Has(column) && used.Add(table.IndexOf(column)) ? column : null;

    private EarlierRow Row(CsvRow row)
    {
        var objective = Number(row, Objective);
        var hasFailed = status is not null && FailedStatuses.Contains(row.Text(status).ToUpperInvariant());
        return new(
            new(Run: null, row.Line),
            [.. info.Space.Variables.Select((variable, j) => Value(row, variables[j], variable))],
            fidelity is not null && row.Text(fidelity) is { Length: > 0 } named ? named : null,
            objective ?? double.NaN,
            [.. outputs.Select(column => Number(row, column) ?? double.NaN)])
        {
            Failure = hasFailed ? $"its status is \"{row.Text(status!)}\""
                : objective is not null ? null
                : row.Text(Objective) is { Length: > 0 } text ? $"its objective is {CsvRow.Quote(text, 60)}, which is no number"
                : "its objective is empty",
            Draw = string.Join('/', draws.OfType<string>().Select(row.Text)),
        };
    }
}
