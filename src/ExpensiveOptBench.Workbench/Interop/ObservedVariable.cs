namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>A variable that is known only by the values that a log holds. A category's value is its index.</summary>
internal sealed record ObservedVariable(Variable Variable, IReadOnlyList<double> Values)
{
    public static ObservedVariable OfNumbers(string name, IReadOnlyList<double> values)
    {
        var (min, max) = (values.Min(), values.Max());

        // Values that span decades, and crowd at the low end, were drawn on a log scale.
        var scale = min > 0 && max >= 100 * min && SampleSummary.Median(values) < max / 8 ? Scale.Log : Scale.Linear;
        var whole = values.All(value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue);
        return new(
            whole ? Variable.Integer(name, (long)min, (long)max, scale) : Variable.Continuous(name, min, max, scale), values);
    }

    /// <summary>As in our own tables, an inactive variable holds its start value. That is the median of those seen.</summary>
    public static ObservedVariable OfNumbersWithGaps(string name, IReadOnlyList<double?> values)
    {
        List<double> seen = [.. values.OfType<double>().DefaultIfEmpty(0).Order()];
        var (variable, start) = (OfNumbers(name, seen).Variable, seen[(seen.Count - 1) / 2]);
        return new(values.Contains(null) ? variable.StartingAt(start) : variable, [.. values.Select(value => value ?? start)]);
    }

    public static ObservedVariable OfCategories(string name, IReadOnlyList<string> cells)
    {
        List<string> choices = [.. cells.Distinct().Order(StringComparer.Ordinal)];
        return new(
            Variable.Categorical(name, choices),
            [.. cells.Select(cell => (double)choices.BinarySearch(cell, StringComparer.Ordinal))]);
    }
}
