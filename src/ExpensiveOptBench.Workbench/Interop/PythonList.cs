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
    public static string[]? Parse(string text) => text is ['[', .. var inside, ']']
        ? [.. Item().Matches(inside).Select(match => match.Groups["item"].Value)]
        : null;

    /// <summary>Null if the text is no finite number.</summary>
    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) && double.IsFinite(x) ? x : null;

    [GeneratedRegex("""(?:[\w.]+\(\[?)?(?:'(?<item>[^']*)'|"(?<item>[^"]*)"|(?<item>[^\s,()\[\]]+))""")]
    private static partial Regex Item();
}
