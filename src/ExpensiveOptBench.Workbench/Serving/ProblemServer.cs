using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Serving;

/// <summary>The program's side of the protocol of docs/resident-problems.md, for any problem.</summary>
internal sealed class ProblemServer(ProblemProbe probe)
{
    private const int Version = 1;

    private readonly NamedValues values = new(probe.Setup.Info.Space, probe.Setup.Entry);

    public static JsonSerializerOptions Spelling { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Answers each line with one, until the input closes or says <c>end</c>.</summary>
    public void Serve(TextReader calls, TextWriter answers)
    {
        while (calls.ReadLine() is { } line)
        {
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            if (Answer(line) is not { } answer)
            {
                return;
            }

            answers.Write(JsonSerializer.Serialize(answer, Spelling) + "\n");
            answers.Flush();
        }
    }

    private static JsonElement Member(JsonElement call, string key) => call.TryGetProperty(key, out var value) ? value : default;

    private static long WholeNumber(JsonElement call, string key) => Member(call, key) switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => 0,
        { ValueKind: JsonValueKind.Number } number when number.TryGetInt64(out var whole) => whole,
        var other => throw new InputException($"\"{key}\" is {other.GetRawText()}, not a signed whole number of 64 bits."),
    };

    private object? Answer(string line)
    {
        long id = 0;
        try
        {
            using var document = JsonDocument.Parse(line);
            var call = document.RootElement.ValueKind == JsonValueKind.Object ? document.RootElement : throw new JsonException();
            id = WholeNumber(call, "id");
            return Member(call, "type").ToString() switch
            {
                "describe" => new
                {
                    EobReply = id,
                    Protocol = Version,
                    Problem = ServedStatement.Of(probe.Setup.Info, probe.Setup.Entry),
                },
                "simulate" => Simulate(id, call),
                "end" => null,
                var type => throw new InputException($"\"type\" is \"{type}\". A problem takes describe, simulate and end."),
            };
        }
        catch (Exception error) when (error is InputException or JsonException or InvalidOperationException)
        {
            var cause = error is InputException ? error.Message : "The call is not a JSON object on one line.";
            return new { EobReply = id, Error = cause, Refused = true };
        }
    }

    private object Simulate(long id, JsonElement call)
    {
        var (point, info) = (values.Read(Member(call, "point")), probe.Setup.Info);
        var result = probe.Simulate(point, Level(Member(call, "fidelity").ToString()), 1, WholeNumber(call, "seed"))[0];
        return result.Error is not null
            ? new { EobReply = id, result.Error }
            : new
            {
                EobReply = id,
                result.Objective,
                Outputs = info.Outputs.Zip(result.Outputs).ToDictionary(),
                Infeasible = info.Space.WhyInfeasible(point),
            };
    }

    private int Level(string name)
    {
        List<string> names = [.. probe.Setup.Info.Fidelities.Select(known => known.Name)];
        return (name.Length == 0 ? 0 : names.IndexOf(name)) is >= 0 and var level
            ? level
            : throw new InputException($"There is no fidelity \"{name}\", only {string.Join(", ", names)}.");
    }
}
