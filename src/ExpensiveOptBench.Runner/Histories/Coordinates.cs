using System.Globalization;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Runner.Histories;

/// <summary>Turns values as users know them into a point.</summary>
internal static class Coordinates
{
    private const int LongestRequirement = 200;

    /// <summary>The point, and any reason why it cannot be used. An inactive variable may be anything.</summary>
    public static (Point Point, (string Kind, string Cause)? Fault) Of(Space space, EarlierValue[] values)
    {
        double?[] found = [.. space.Variables.Select((variable, j) => Find(variable, values[j]))];
        var point = space.Canonical([.. found.Select((coordinate, j) => coordinate ?? space.Start[j])]);
        var wrong = Enumerable.Range(0, found.Length).FirstOrDefault(j => found[j] is null && space.IsActive(j, point.Span), -1);
        return (point, wrong >= 0 ? Fault(space.Variables[wrong], values[wrong])
            : space.WhyInfeasible(point) is { } broken ? ("breaking a linear constraint", broken)
            : null);
    }

    // Adding 0 turns a negative zero into the one that optimisers ask for.
    private static double? Find(Variable variable, EarlierValue value) =>
        value.Text.Length == 0 && variable.IsConstant ? variable.Min
        : variable.Choices.Count > 0 ? Choice(variable.Choices, value)
        : value.Number is { } number ? variable.Find(number) + 0.0
        : null;

    // Spreadsheets write true as TRUE, and 0.5 as 0,50.
    private static int? Choice(IReadOnlyList<string> choices, EarlierValue value)
    {
        int? Only(Func<string, bool> fits) =>
            choices.Index().Where(choice => fits(choice.Item)).ToList() is [var only] ? only.Index : null;
        return Only(choice => choice == value.Text)
            ?? Only(choice => choice.Trim().Equals(value.Text, StringComparison.OrdinalIgnoreCase))
            ?? Only(choice => double.TryParse(choice, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && number == value.Number);
    }

    private static (string Kind, string Cause) Fault(Variable variable, EarlierValue value)
    {
        var isNumeric = variable.Choices.Count == 0;
        var kind = value.Text.Length == 0 || (isNumeric && value.Number is null) ? "incomplete"
            : isNumeric && value.Number >= variable.Min && value.Number <= variable.Max ? "off the grid"
            : "outside the bounds";
        var given = value.Text.Length == 0 ? "empty" : CsvRow.Quote(value.Text, 60);
        var allowed = variable.Requirement.Length > LongestRequirement ? "one of its choices" : variable.Requirement;
        return (kind, $"\"{variable.Name}\" is {given}, but must be {allowed}");
    }
}
