using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>What the solver's and the problem's side of kurobako's protocol share.</summary>
internal static partial class KurobakoProgram
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static Conversation Open(ProgramOptions options, string folder) => new(options.Command, folder, Marker(), Json);

    /// <summary>The next message, which must be of this type.</summary>
    public static KurobakoMessage Expect(this Conversation program, string type) => program.ExpectOrError(type) switch
    {
        { Error: { } error } => throw new ProgramFaultException($"reported {error}"),
        var message => message,
    };

    /// <summary>The next message, which must be of this type or an error.</summary>
    public static KurobakoMessage ExpectOrError(this Conversation program, string type)
    {
        var message = program.Receive<KurobakoMessage>($"its {type}", found => found.TryGetProperty("type", out _));
        return message.Type == type || message.Error is not null
            ? message
            : throw new ProgramFaultException($"sent {message.Type} where {type} was due.");
    }

    [GeneratedRegex("\"type\"\\s*:\\s*\"[A-Z_]+_(REPLY|SPEC_CAST)\"")]
    private static partial Regex Marker();
}

/// <summary>Any message from a solver or problem. The property names, in snake case, are kurobako's keys.</summary>
internal sealed record KurobakoMessage(string Type)
{
    public KurobakoSpec Spec { get; init; } = new();

    public KurobakoTrial? Trial { get; init; }

    public ulong NextTrialId { get; init; }

    public IReadOnlyList<double?> Values { get; init; } = [];

    public string? Kind { get; init; }

    public string? Message { get; init; }

    /// <summary>An <c>ERROR_REPLY</c> in words; null for any other message.</summary>
    internal string? Error => Type == "ERROR_REPLY" ? $"the error {Kind}{(Message is null ? "." : $": {Message}")}" : null;
}

/// <summary>A solver's capabilities, or a problem's domains and steps.</summary>
internal sealed record KurobakoSpec
{
    public IReadOnlyList<string> Capabilities { get; init; } = [];

    public IReadOnlyList<KurobakoVariable> ParamsDomain { get; init; } = [];

    public IReadOnlyList<KurobakoVariable> ValuesDomain { get; init; } = [];

    /// <summary>The last step, or a list of the steps at which it can stop.</summary>
    public JsonElement Steps { get; init; }
}

internal sealed record KurobakoTrial(ulong Id, IReadOnlyList<double?> Params, ulong? NextStep = null);
