using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Path;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Reads a JSONPath's last match, in one document or in several that stand among the lines of a log.</summary>
internal sealed partial class JsonPathReader(string written)
{
    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowMultipleValues = true };

    private readonly JsonPath path = Parse(written)!;

    /// <summary>Null if it is no path. The <c>$.</c> at its start may be left out.</summary>
    public static JsonPath? Parse(string written)
    {
        var root = written switch { ['$', ..] => "", ['.' or '[', ..] => "$", _ => "$." };
        return JsonPath.TryParse(root + written, out var path) ? path : null;
    }

    /// <exception cref="InputException">There is no such number.</exception>
    public double Read(string text, string source)
    {
        var documents = Documents(text, source);
        try
        {
            var match = Enumerable.Reverse(documents).Select(document => path.Evaluate(document).Matches)
                .FirstOrDefault(matches => matches.Count > 0)?[^1]
                ?? throw new InputException(documents.Count == 0
                    ? $"There is no JSON in {source}, in which to find {written}."
                    : $"There is no {written} in {source}.");
            var value = match.Value?.GetValueKind() == JsonValueKind.String
                ? match.Value.GetValue<string>()
                : match.Value?.ToJsonString() ?? "null";
            return PrintedNumber.Require(value, $"{written} in {source}");
        }
        catch (ArgumentException error)
        {
            throw new InputException($"An object in {source} has the same key twice, so {written} is ambiguous.", error);
        }
    }

    // A document that is cut short must not leave an earlier one, or one of its own parts, to be taken for the answer.
    private static List<JsonNode?> Documents(string text, string source)
    {
        // Python writes NaN and Infinity, which JSON lacks. They matter only where they are the answer.
        var bytes = Encoding.UTF8.GetBytes(
            StringOrNaN().Replace(text, match => match.Value[0] == '"' ? match.Value : $"\"{match}\""));
        List<JsonNode?> documents = [];
        for (var position = 0; position < bytes.Length; position += LineLength(bytes.AsSpan(position)) + 1)
        {
            var line = bytes.AsSpan(position, LineLength(bytes.AsSpan(position))).Trim(" \t"u8);
            if (line is not [(byte)'{' or (byte)'[', .. var rest])
            {
                continue;
            }

            var reader = new Utf8JsonReader(bytes.AsSpan(position), Lenient);
            var isSurelyJson = rest.TrimStart(" \t"u8) is [] or [(byte)'"' or (byte)'{' or (byte)'[', ..];
            try
            {
                var document = JsonNode.Parse(ref reader);
                var after = bytes.AsSpan(position + (int)reader.BytesConsumed);
                var remainder = after[..LineLength(after)].Trim(" \t"u8);
                if (remainder is [] or [(byte)'/', ..])
                {
                    documents.Add(document);
                    position += (int)reader.BytesConsumed;
                }
                else if (isSurelyJson)
                {
                    throw Invalid(source, bytes.AsSpan(0, position + (int)reader.BytesConsumed).Count((byte)'\n'));
                }
            }
            catch (JsonException error) when (isSurelyJson || line[0] == '{' && line.Contains((byte)':'))
            {
                throw Invalid(source, bytes.AsSpan(0, position).Count((byte)'\n') + (error.LineNumber ?? 0));
            }
            catch (JsonException)
            {
                // A line of the log, such as "[INFO] done".
            }
        }

        return documents;
    }

    private static int LineLength(ReadOnlySpan<byte> bytes) => bytes.IndexOf((byte)'\n') is >= 0 and var end ? end : bytes.Length;

    private static InputException Invalid(string source, long linesBefore) =>
        new($"Line {linesBefore + 1} of {source} is cut short or not JSON, which needs double quotes and decimal points.");

    [GeneratedRegex("""(?>"(\\.|[^"\\\n]+)*"?)|-?\b(NaN|Infinity)\b""", RegexOptions.ExplicitCapture)]
    private static partial Regex StringOrNaN();
}
