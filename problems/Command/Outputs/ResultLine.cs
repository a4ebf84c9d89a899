using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads the last line that a program printed: a number, or an object with the objective and other outputs.</summary>
internal static class ResultLine
{
    private const string Expected =
        "It must end its output with a line that holds a number, or {\"objective\": y, \"outputs\": {...}}.";

    /// <summary>The last line that is not blank, of a text that is <see cref="PrintedNumber.Plain"/>.</summary>
    public static string Last(string output)
    {
        var text = output.AsSpan().TrimEnd();
        return text[(text.LastIndexOf('\n') + 1)..].Trim().TrimStart('\uFEFF').ToString();
    }

    public static Outcome Read(string output, IReadOnlyList<string> outputs) => Last(output) switch
    {
        "" => Outcome.Failure($"The program printed nothing. {Expected}"),
        ['{', ..] line => ReadObject(line, outputs),
        var line => PrintedNumber.Read(line) switch
        {
            null => Outcome.Failure($"The program's last line is {PrintedNumber.Complaint(line)}. {Expected}"),
            _ when outputs.Count > 0 => Outcome.Failure(
                $"The program gave no output \"{outputs[0]}\". Print {{\"objective\": y, \"outputs\": {{...}}}}."),
            { } number => number,
        },
    };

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
