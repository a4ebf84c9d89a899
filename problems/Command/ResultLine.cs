using System.Globalization;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads the last line that a program printed: a number, or an object with the objective and other outputs.</summary>
internal static class ResultLine
{
    private const string Expected =
        "It must end its output with a line that holds a number, or {\"objective\": y, \"outputs\": {...}}.";

    public static Outcome Read(string output, IReadOnlyList<string> outputs)
    {
        // A lone carriage return also ends a line: progress bars leave them.
        var text = output.AsSpan().TrimEnd();
        var line = text[(text.LastIndexOfAny('\n', '\r') + 1)..].Trim().TrimStart('\uFEFF');
        return line switch
        {
            [] => Outcome.Failure($"The program printed nothing. {Expected}"),
            ['{', ..] => ReadObject(line.ToString(), outputs),
            _ when !double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    || !double.IsFinite(number) => Outcome.Failure(
                $"The program's last line is not a finite number{(line.Contains(',') ? " with a decimal point" : "")}. {Expected}"
            ),
            _ when outputs.Count > 0 => Outcome.Failure(
                $"The program gave no output \"{outputs[0]}\". Print {{\"objective\": y, \"outputs\": {{...}}}}."),
            _ => double.Parse(line, CultureInfo.InvariantCulture),
        };
    }

    private static Outcome ReadObject(string line, IReadOnlyList<string> outputs)
    {
        JsonElement result;
        try
        {
            result = JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            return Outcome.Failure(
                $"The program's last line is not valid JSON, which has no NaN and needs double quotes. {Expected}");
        }

        if (Number(result, "objective") is not { } objective)
        {
            return Outcome.Failure($"The program's last line has no number under \"objective\". {Expected}");
        }

        var given = result.TryGetProperty("outputs", out var found) ? found : default;
        return outputs.FirstOrDefault(name => Number(given, name) is null) is { } missing
            ? Outcome.Failure($"The program's last line has no number under \"{missing}\" in \"outputs\".")
            : new(objective, [.. outputs.Select(name => Number(given, name)!.Value)]);
    }

    private static double? Number(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(key, out var value)
        && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : null;
}
