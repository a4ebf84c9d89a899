using System.Buffers;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>What one start of the program is told.</summary>
internal sealed record Call(IReadOnlyList<Setting> Point, int Seed, Fidelity Fidelity)
{
    public const string SeedName = "seed", FidelityName = "fidelity", EvaluationName = "evaluation";

    /// <summary>A number that no other start of a program in the study's folder has.</summary>
    public long Evaluation { get; init; }

    /// <summary>The value of a placeholder. A variable comes before anything else of its name.</summary>
    public JsonElement this[string name] =>
        Point.FirstOrDefault(setting => setting.Name == name) is { Name: not null } variable ? variable.Value
        : name == FidelityName ? JsonSerializer.SerializeToElement(Fidelity.Name)
        : JsonSerializer.SerializeToElement(name == SeedName ? Seed : Evaluation);

    /// <summary>What the program gets on standard input.</summary>
    public byte[] ToJsonLine()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            Setting.WriteCall(json, Point, Seed, Fidelity);
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }
}
