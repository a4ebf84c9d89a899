using System.Globalization;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>Points as Python prints them.</summary>
internal static partial class PythonList
{
    /// <summary>A category is written as its index, and a continuous value always as a float.</summary>
    public static string Format(IReadOnlyList<double> x, IReadOnlyList<VariableEntry> variables)
    {
        var items = x.Zip(variables, (value, variable) => value.ToString(CultureInfo.InvariantCulture) is var text
            && variable.Type == "continuous" && !text.AsSpan().ContainsAny(".E") ? text + ".0" : text);
        return $"[{string.Join(", ", items)}]";
    }

    /// <summary>The items of a list, without quotes or NumPy's type names; null if the text is no list.</summary>
    public static string[]? Parse(string text) => text is ['(', .. var inside, ')'] ? Items(inside) : Unwrap(text);

    /// <summary>The items of <c>[3.5]</c>, <c>array([3.5])</c> or <c>np.float64(3.5)</c>; null for any other text.</summary>
    public static string[]? Unwrap(string text) =>
        text is ['[', .., ']'] || Call().IsMatch(text) ? Items(text) : null;

    /// <summary>Null if the text is no finite number.</summary>
    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) && double.IsFinite(x) ? x : null;

    private static string[] Items(string text) =>
        [.. Item().Matches(text).Select(match => match.Groups["item"]).Where(item => item.Success).Select(item => item.Value)];

    // A type's name and its dtype are matched, so that they are passed over.
    [GeneratedRegex("""[\w.]+\(|dtype=[^\s,)]+|'(?<item>[^']*)'|"(?<item>[^"]*)"|(?<item>[^\s,()\[\]]+)""")]
    private static partial Regex Item();

    [GeneratedRegex(@"^[A-Za-z][\w.]*\(.*\)$", RegexOptions.Singleline)]
    private static partial Regex Call();
}
