using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Finds the placeholders in one problem's arguments and templates, and gathers what is wrong with them.</summary>
internal sealed partial class Placeholders(
    IReadOnlyList<VariableOption> variables, IReadOnlyList<Fidelity> fidelities, Supervisor supervisor)
{
    private readonly List<string> names =
        [.. variables.Select(variable => variable.Name), Call.SeedName, Call.FidelityName, Call.EvaluationName];
    private readonly HashSet<string> used = [];
    private readonly List<string> errors = [];

    public bool IsUsed(string name) => used.Contains(name);

    /// <summary>Adds an error of the study, for <see cref="Conclude"/> to throw.</summary>
    public void Reject(string error) => errors.Add(error);

    /// <summary>The first placeholder in a text where none is filled in.</summary>
    public string? Stray(string text) => Braces().Matches(text)
        .FirstOrDefault(match => Split(match.Groups["inner"].Value) is var (name, _, _) && names.Contains(name))?.Value;

    /// <summary>The values that a name can take, if they are listed.</summary>
    public IEnumerable<JsonElement> Choices(string name) =>
        variables.FirstOrDefault(variable => variable.Name == name)?.Choices
        ?? (name == Call.FidelityName ? fidelities.Select(fidelity => JsonSerializer.SerializeToElement(fidelity.Name)) : []);

    /// <param name="text">An argument, a file's name or a file's content.</param>
    /// <param name="placeOf">What messages call the place of an index in the text.</param>
    public Template Parse(string text, Func<int, string> placeOf)
    {
        List<(string, Placeholder)> parts = [];
        var (literal, position) = (new StringBuilder(), 0);
        foreach (Match match in Braces().Matches(text))
        {
            if (Split(match.Groups["inner"].Value) is not var (name, width, format)
                || (names.Contains(name) ? name : Spelling.NearMiss(name, names)) is not { } meant)
            {
                continue;
            }

            var (start, end) = (match.Index, match.Index + match.Length);
            var follows = start > position ? text[start - 1] : ' ';
            var isShellExpansion = follows == '$' && (meant != name || format is ['-' or '=' or '?' or '+', ..]);
            if (isShellExpansion)
            {
                continue;
            }

            if (follows == '{' && text.AsSpan(end).StartsWith('}'))
            {
                literal.Append(text, position, start - 1 - position).Append(match.Value);
                position = end + 1;
            }
            else if (meant == name)
            {
                Check(name, format, follows, () => $"{placeOf(start)}: {match.Value}");
                parts.Add((literal.Append(text, position, start - position).ToString(), new(name, format, width)));
                (literal, position) = (new(), end);
            }
            else
            {
                Reject($"{placeOf(start)}: {match.Value} is no placeholder. Did you mean {{{meant}}}? "
                    + $"To keep it as text, write {{{match.Value}}}.");
            }
        }

        return new(parts, literal.Append(text, position, text.Length - position).ToString());
    }

    /// <exception cref="InputException">There are errors.</exception>
    public void Conclude(bool hasTemplates)
    {
        if (errors.Count > 0)
        {
            throw new InputException(string.Join('\n', errors.Distinct()));
        }

        var unused = variables.Select(variable => variable.Name).Except(used).ToList();
        if (unused.Count > 0 && (hasTemplates || unused.Count < variables.Count))
        {
            supervisor.Warn(
                $"no argument or template holds {string.Join(" or ", unused.Select(name => $"{{{name}}}"))}, so the program gets "
                + $"{(unused.Count == 1 ? "that variable" : "those variables")} only on standard input.");
        }
    }

    // A space after the colon makes it a mapping of YAML or JavaScript.
    private (string Name, int Width, string? Format)? Split(string inner) =>
        names.Contains(inner) ? (inner, 0, null)
        : Formatted().Match(inner) is { Success: true, Groups: var parts }
            ? (parts["name"].Value, int.Parse(parts["width"].Success ? parts["width"].Value : "0", CultureInfo.InvariantCulture),
                parts["format"].Value)
        : inner.Contains(':') ? null
        : (inner, 0, null);

    private void Check(string name, string? format, char follows, Func<string> subject)
    {
        used.Add(name);
        if (follows == '$')
        {
            supervisor.Warn($"{subject()} is filled in, and the $ before it stays. For a shell's variable, write ${name}.");
        }

        var choices = Choices(name).ToList();
        var isWhole = choices.Count > 0
            ? choices.TrueForAll(choice => choice.ValueKind == JsonValueKind.Number && double.IsInteger(choice.GetDouble()))
            : !variables.Any(variable => variable.Name == name && variable.Type == VariableType.Continuous);
        var fault = format switch
        {
            null => null,
            _ when !NumberFormat().IsMatch(format) => "has an unknown format. Write one such as F3, E6, G8, D4 or 0.000.",
            _ when choices.Exists(choice => choice.ValueKind != JsonValueKind.Number) =>
                "has a format, but not all of its values are numbers. Remove the format.",
            ['D' or 'd', ..] when !isWhole => "has a format for whole numbers. Write F0 to round it, or E6 for an exponent.",
            _ => null,
        };
        if (fault is not null)
        {
            Reject($"{subject()} {fault}");
        }
        else if (format is not null && variables.FirstOrDefault(variable => variable.Name == name) is { } variable
            && Rounding.Loss(variable, format) is { } loss)
        {
            supervisor.Warn($"{subject()} {loss}. Give it more digits, or an exponent, as in {{{name}:E6}}.");
        }
    }

    [GeneratedRegex(@"\{(?<inner>[^{}\r\n]{1,300})\}")]
    private static partial Regex Braces();

    [GeneratedRegex(@"^(?<name>.+?)(,(?<width>-?[0-9]{1,3}))?:(?<format>[^\s:]*)$")]
    private static partial Regex Formatted();

    [GeneratedRegex(@"^([DEFGdefg][0-9]{0,2}|R|[0#]*0(\.[0#]+)?([Ee][+-]?0+)?)$")]
    private static partial Regex NumberFormat();
}
