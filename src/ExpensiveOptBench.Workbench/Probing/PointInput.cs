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
        return (InBounds(x, space, message => new InputException($"--at: {message}")), leftOut);
    }

    /// <summary>Reads a CSV file with one column per variable and one point per row.</summary>
    public static List<Point> Read(string path, Space space)
    {
        var table = CsvTable.Read(
            path,
            [.. space.Variables.Where(variable => !variable.IsConstant).Select(variable => variable.Name)]);
        double Cell(CsvRow row, Variable variable) =>
            !table.Has(variable.Name) ? variable.Min
            : variable.Kind != VariableKind.Categorical ? row.Number(variable.Name)
            : Value(variable, row.Text(variable.Name)) is >= 0 and var index ? index
            : throw row.Error($"\"{variable.Name}\" is \"{row.Text(variable.Name)}\", but {Expected(variable)}.");
        return
        [
            .. table.Rows.Select(row => InBounds([.. space.Variables.Select(variable => Cell(row, variable))], space, row.Error)),
        ];
    }

    private static Point InBounds(double[] x, Space space, Func<string, InputException> error) =>
        space.WhyOutOfBounds(Point.Of(x)) is { } fault ? throw error(fault + ".") : Point.Of(x);

    private static double Value(Variable variable, string text) =>
        variable.Kind == VariableKind.Categorical
            ? variable.Choices.ToList().IndexOf(text) is >= 0 and var index
                ? index
                : double.NaN
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : double.NaN;

    private static string Expected(Variable variable) =>
        variable.Kind == VariableKind.Categorical
            ? $"it must be one of {string.Join(", ", variable.Choices)}"
            : "it must be a number";
}
