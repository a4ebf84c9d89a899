using System.Globalization;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>Points as users write them: by variable name, with categories by their names too.</summary>
internal static class PointInput
{
    /// <summary>Reads <c>name=value</c> pairs, separated by commas. Variables left out keep the start point's values.</summary>
    public static (Point Point, List<string> LeftOut) Parse(string text, Space space)
    {
        var (x, diagnostics) = (space.Start.ToArray(), new Diagnostics(null));
        List<string> names = [.. space.Variables.Select(variable => variable.Name)],
            leftOut = [.. names];
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            var j = names.IndexOf(parts[0]);
            var fault =
                parts.Length < 2 ? "write name=value, with a point for decimals and commas between variables."
                : j < 0 ? $"there is no such variable.{Diagnostics.Suggest(parts[0], names)} `eob list ID` shows them."
                : !leftOut.Remove(parts[0]) ? "that variable is given twice. Keep one."
                : double.IsNaN(x[j] = Value(space.Variables[j], parts[1])) ? $"{Expected(space.Variables[j])}."
                : null;
            if (fault is not null)
            {
                diagnostics.Add(null, $"--at {pair}: {fault}");
            }
        }

        diagnostics.ThrowIfAny();
        leftOut.RemoveAll(name => !space.IsActive(names.IndexOf(name), x));
        return (InBounds(x, space, message => new InputException($"--at: {message}")), leftOut);
    }

    /// <summary>Reads a CSV file with one column per variable and one point per row.</summary>
    public static List<Point> Read(string path, Space space)
    {
        var needed = space.Variables.Where((variable, j) => !variable.IsConstant && space.ConditionsOf(j).Count == 0);
        var table = CsvTable.Read(path, [.. needed.Select(variable => variable.Name)]);
        return [.. table.Rows.Select(row => Read(table, row, space))];
    }

    // The cell of an inactive variable is never read, so it may be empty. Parents may stand after their children.
    private static Point Read(CsvTable table, CsvRow row, Space space)
    {
        var x = Enumerable.Repeat(double.NaN, space.Dimension).ToArray();
        while (Enumerable.Range(0, x.Length).Where(j => double.IsNaN(x[j]) && space.IsActive(j, x)).ToList() is [_, ..] unread)
        {
            unread.ForEach(j => x[j] = Cell(table, row, space.Variables[j]));
        }

        return InBounds([.. space.Canonical(Point.Of(x))], space, row.Error);
    }

    private static double Cell(CsvTable table, CsvRow row, Variable variable) => table.Has(variable.Name) switch
    {
        false when variable.IsConstant => variable.Min,
        false => throw row.Error($"\"{variable.Name}\" is active in this row, but has no column. Add one."),
        _ when variable.Choices.Count == 0 => variable.Find(row.Number(variable.Name)) ?? row.Number(variable.Name),
        _ => variable.Find(row.Text(variable.Name))
            ?? throw row.Error($"\"{variable.Name}\" is \"{row.Text(variable.Name)}\", but {Expected(variable)}."),
    };

    private static Point InBounds(double[] x, Space space, Func<string, InputException> error) =>
        space.WhyOutOfBounds(Point.Of(x)) is { } fault ? throw error(fault + ".") : Point.Of(x);

    // A number that the variable cannot take is kept, for the space to refuse with its bounds.
    private static double Value(Variable variable, string text) =>
        variable.Find(text)
        ?? (variable.Choices.Count == 0 && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : double.NaN);

    private static string Expected(Variable variable) =>
        $"it must be {(variable.Choices.Count > 0 ? variable.Requirement : "a number")}";
}
