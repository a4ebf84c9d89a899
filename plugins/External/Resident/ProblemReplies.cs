using System.Text.Json;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>The answer to <c>describe</c>.</summary>
internal sealed record Greeting(long EobReply) : INumbered
{
    public int Protocol { get; init; }

    /// <summary>The statement, in a study file's keys.</summary>
    public JsonElement? Problem { get; init; }

    public IReadOnlyList<string> Imports { get; init; } = [];

    internal JsonElement Stated => Problem ?? JsonElement.Parse("{}");
}

/// <summary>The answer to <c>simulate</c>.</summary>
internal sealed record Simulated(long EobReply) : INumbered
{
    public double? Objective { get; init; }

    /// <summary>Those that the study does not store may hold anything.</summary>
    public Dictionary<string, JsonElement>? Outputs { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether the program no longer trusts its own state.</summary>
    public bool Restart { get; init; }

    /// <summary>With <see cref="Infeasible"/>, what <c>eob serve</c> adds for its other callers.</summary>
    public bool Refused { get; init; }

    public string? Infeasible { get; init; }

    public Outcome ToOutcome(IReadOnlyList<string> names)
    {
        if (Error is not null || Objective is not { } objective)
        {
            return Outcome.Failure(Error ?? "The program gave no finite number as the \"objective\".");
        }

        var values = new double[names.Count];
        foreach (var (k, name) in names.Index())
        {
            if (Outputs is null || !Outputs.TryGetValue(name, out var value))
            {
                var others = Outputs is { Count: > 0 } ? $", only {string.Join(", ", Outputs.Keys)}" : "";
                return Outcome.Failure($"The program gave no output \"{name}\"{others}.");
            }

            if (value.ValueKind != JsonValueKind.Number)
            {
                return Outcome.Failure($"The program's output \"{name}\" is not a finite number.");
            }

            values[k] = value.GetDouble();
        }

        return new(objective, values);
    }
}
