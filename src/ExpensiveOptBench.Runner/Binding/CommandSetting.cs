using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>What the options beside a command line say about the files that it can reach.</summary>
/// <param name="options">As written, so not yet checked.</param>
internal sealed partial class CommandSetting(SourceNode options)
{
    private const int MostFillings = 1000;

    /// <summary>The words before further arguments.</summary>
    public List<string> Command => [.. Items(options, "command").Select(Text)];

    public List<string> EnvironmentValues => [.. Items(options, "env").Select(Text)];

    /// <summary>The <c>PATH</c> that the program is given, if it has its own.</summary>
    public string? SearchPath => Items(options, "env").Where(variable => variable.Key.Equals(
        "PATH", OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal))
        .Select(Text).FirstOrDefault();

    /// <summary>What an argument becomes with each choice, whole number and fidelity. Other placeholders stay.</summary>
    public List<string> Fillings(string argument)
    {
        IEnumerable<string> words = [argument];
        foreach (var same in Placeholder().Matches(argument).GroupBy(match => match.Groups["name"].Value))
        {
            if (Values(same.Key) is [_, ..] values)
            {
                words = words.SelectMany(word => values.Select(value => same.Aggregate(
                    word, (filled, match) => filled.Replace(match.Value, Written(value, match.Groups["format"].Value)))));
            }
        }

        return [.. words.Take(MostFillings).Where(word => word != argument && !word.Contains('\0'))];
    }

    private static List<SourceNode> Items(SourceNode node, string key) => node.Member(key)?.Children ?? [];

    private static string Text(SourceNode? node) =>
        node is null ? "" : node.Kind == JsonValueKind.String ? node.Value.GetString()! : node.Value.GetRawText();

    private static string Written(string value, string format) =>
        format is "" || !decimal.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? value
        : number.ToString(format[0] is 'D' or 'd' ? new string('0', Digits(format)) : format, CultureInfo.InvariantCulture);

    private static int Digits(string format) => Math.Max(1, int.Parse($"0{format[1..]}", CultureInfo.InvariantCulture));

    private List<string> Values(string name)
    {
        if (Items(options, "variables").Find(variable => Text(variable.Member("name")) == name) is not { } named)
        {
            return name != "fidelity" ? []
                : [.. Items(options, "fidelities").Select(one => Text(one.Member("name"))).DefaultIfEmpty(Fidelity.High.Name)];
        }

        return Text(named.Member("type")).Equals("integer", StringComparison.OrdinalIgnoreCase)
            && int.TryParse(Text(named.Member("min")), CultureInfo.InvariantCulture, out var min)
            && int.TryParse(Text(named.Member("max")), CultureInfo.InvariantCulture, out var max)
                ? [.. Enumerable.Range(min, (int)Math.Clamp((long)max - min + 1, 0, MostFillings))
                    .Select(value => value.ToString(CultureInfo.InvariantCulture))]
                : [.. Items(named, "choices").Select(Text)];
    }

    [GeneratedRegex(@"\{(?<name>[^{}:]+)(:(?<format>[DFdf][0-9]{0,2}|0+(\.0+)?))?\}")]
    private static partial Regex Placeholder();
}
