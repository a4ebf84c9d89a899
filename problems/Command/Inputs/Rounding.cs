using System.Globalization;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Tells where a placeholder's format has too few digits for its variable.</summary>
internal static class Rounding
{
    /// <summary>The rest of a sentence that says what the program would miss; null if the format will do.</summary>
    public static string? Loss(VariableOption variable, string format)
    {
        var placeholder = new Placeholder(variable.Name, format, 0);
        string Written(double value) => placeholder.Write(JsonSerializer.SerializeToElement(value));
        double Received(double value) => double.Parse(Written(value), CultureInfo.InvariantCulture);

        var values = Landmarks(variable).Distinct().Order().ToList();
        return values.Zip(values.Skip(1)).Where(pair => Received(pair.First) == Received(pair.Second))
            .Select(pair => FormattableString.Invariant($"writes both {pair.First} and {pair.Second} as {Written(pair.Second)}"))
            .Concat(values.Where(value => value != 0 && Received(value) == 0)
                .Select(value => FormattableString.Invariant($"writes {value} as {Written(value)}")))
            .FirstOrDefault();
    }

    // Values that the user has told apart. In binary, -0.3 and three steps of 0.1 make not quite 0.
    private static IEnumerable<double> Landmarks(VariableOption variable) => variable switch
    {
        { Min: { } min, Max: { } max, Step: { } step } =>
            Enumerable.Range(0, 20).Select(n => min + (n * step)).Where(value => value <= max)
                .Select(value => Math.Abs(value) < step * 1e-9 ? 0 : value),
        { Min: { } min, Max: { } max } => [min, max],
        _ => variable.Choices.Select(choice => choice.GetDouble()),
    };
}
