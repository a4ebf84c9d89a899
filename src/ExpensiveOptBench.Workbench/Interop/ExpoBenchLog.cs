using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Simulation.Input;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>
/// One row of an EXPObench file of iterations. The objective has the problem's own sign, and is null if it failed.
/// </summary>
internal sealed record LoggedIteration(
    CsvRow Source, int Index, string[] X, double? Objective, FidelityEntry Fidelity, long Replication)
{
    public double ModelSeconds { get; init; }

    public double EvaluationSeconds { get; init; }
}

/// <summary>
/// One run in an EXPObench file of iterations. Only our own exports state a repeat, or a goal other than to minimise.
/// </summary>
internal sealed record LoggedRun(
    string Problem, string Approach, string Id, int? Repeat, string Goal, List<LoggedIteration> Iterations);

/// <summary>Reads EXPObench's files of iterations.</summary>
internal static class ExpoBenchLog
{
    private const int LargestFile = 200 << 20;
    private const string HeaderWithoutId = $"{ExpoBench.Approach},{ExpoBench.Problem},{ExpoBench.Index},";

    /// <param name="paths">Files, and folders to search for them.</param>
    public static List<LoggedRun> Read(IEnumerable<string> paths) =>
        [.. paths.SelectMany(Files).Select(Fullest).DistinctBy(Path.GetFullPath).SelectMany(ReadFile)];

    private static IEnumerable<string> Files(string path) =>
        !Directory.Exists(path) ? [path]
        : Directory.GetFiles(path, "*" + ExpoBench.IterationsEnding, SearchOption.AllDirectories) is [_, ..] found
            ? found.Order(StringComparer.Ordinal)
            : throw new InputException(
                $"{path}: holds no file whose name ends in {ExpoBench.IterationsEnding}. Give EXPObench's logs.");

    private static string Fullest(string path) =>
        path.EndsWith(ExpoBench.IterationsEnding, StringComparison.Ordinal)
        && path[..^ExpoBench.IterationsEnding.Length] + ExpoBench.EvaluationsEnding is var fuller && File.Exists(fuller)
            ? fuller
            : path;

    private static IEnumerable<LoggedRun> ReadFile(string path)
    {
        // Some versions of EXPObench write the id in each row, but leave it out of the header.
        var file = TextFile.Decode(path, LargestFile);
        var text = file.Text;
        if (text.StartsWith(HeaderWithoutId, StringComparison.Ordinal))
        {
            text = text.Insert(text.IndexOf(ExpoBench.Index, StringComparison.Ordinal), ExpoBench.Experiment + ",");
        }

        var table = CsvTable.Of(
            path,
            file with { Text = text },
            [ExpoBench.Approach, ExpoBench.Problem, ExpoBench.Experiment, ExpoBench.Index, ExpoBench.Fitness, ExpoBench.Point]);

        // Files that have been joined end to end repeat their header. A run is named as its first row spells it.
        static (string, string, string) Names(CsvRow row, Func<string, string> spell) =>
            (spell(Label(row, ExpoBench.Problem)), spell(Label(row, ExpoBench.Approach)), row.Text(ExpoBench.Experiment));
        return table.Rows.Where(row => row.Text(ExpoBench.Index) != ExpoBench.Index)
            .GroupBy(row => Names(row, Spelling.Key))
            .Select(rows => RunOf(table, Names(rows.First(), label => label), [.. rows]));
    }

    private static LoggedRun RunOf(CsvTable table, (string Problem, string Approach, string Id) names, List<CsvRow> rows)
    {
        var maximises = table.Has(ExpoBench.Goal) && rows[0].Text(ExpoBench.Goal) == ProblemEntry.Maximise;
        List<LoggedIteration> iterations =
            [.. rows.Select(row => IterationOf(table, row, maximises ? -1 : 1)).OrderBy(one => one.Index)];
        if (iterations.Where((one, n) => one.Index != n).FirstOrDefault() is { } stray)
        {
            throw stray.Source.Error(
                ExpoBench.Index,
                $"is repeated, or follows a gap, in run {names.Id} of \"{names.Approach}\" on \"{names.Problem}\". "
                + "A run's iterations must count up from 0, and all have the same names.");
        }

        int? repeat = table.Has(ExpoBench.Repeat) ? rows[0].Integer(ExpoBench.Repeat) : null;
        return new(
            names.Problem,
            names.Approach,
            names.Id,
            repeat,
            maximises ? ProblemEntry.Maximise : ProblemEntry.Minimise,
            iterations);
    }

    private static LoggedIteration IterationOf(CsvTable table, CsvRow row, int sign)
    {
        double? Optional(string column) => table.Has(column) ? Number(row, column) : null;
        var index = row.Integer(ExpoBench.Index);
        var cost = Optional(ExpoBench.Cost) ?? 1;
        if (cost == 0)
        {
            throw row.Error(
                "the row stands for a unit of budget, and not for an evaluation. "
                + $"Put the export's file whose name ends in {ExpoBench.EvaluationsEnding} beside this one, or give that.");
        }

        return new(
            row,
            index,
            PythonList.Parse(row.Text(ExpoBench.Point)) switch
            {
                null or [] => throw row.Error(ExpoBench.Point, "is no list. Write it as [1, 2.5]."),
                var x when x.Contains("...") => throw row.Error(ExpoBench.Point, "was cut short. Log the whole point."),
                var x => x,
            },
            sign * Number(row, ExpoBench.Fitness),
            new(
                table.Has(ExpoBench.Fidelity) ? Label(row, ExpoBench.Fidelity) : Fidelity.High.Name,
                cost is > 0 and <= 1
                    ? (decimal)cost
                    : throw row.Error(ExpoBench.Cost, "is not above 0 and at most 1. Correct it.")),
            (long?)Optional(ExpoBench.Replication) ?? index)
        {
            ModelSeconds = Optional(ExpoBench.ModelTime) ?? 0,
            EvaluationSeconds = Optional(ExpoBench.EvaluationTime) ?? 0,
        };
    }

    // Python writes a decimal point, so 1.234 is never in doubt. Other spellings come from a spreadsheet.
    private static double? Number(CsvRow row, string column) =>
        PythonList.Number(row.Text(column)) ?? PythonList.Unwrap(row.Text(column)) switch
        {
            null => LoggedNumber.Of(row, column),
            [var only] when PythonList.Number(only) is { } number => number,
            [var only] when LoggedNumber.IsMissing(only) => null,
            _ => throw row.Error(column, "does not hold one number. Keep one, as in 3.5 or [3.5]."),
        };

    private static string Label(CsvRow row, string column) =>
        row.Text(column) is [_, ..] text ? ExpoBench.Restore(text) : throw row.Error($"\"{column}\" is empty. Give it a name.");
}
