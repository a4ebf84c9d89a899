using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>An answer that bears the id of its call.</summary>
internal interface INumbered
{
    long EobReply { get; }
}

/// <summary>What the protocols for optimisers and for problems share.</summary>
internal static partial class Numbered
{
    [GeneratedRegex("\"eobReply\"\\s*:")]
    public static partial Regex Marker();

    /// <summary>The answer to the last call, and never that to another.</summary>
    public static T Receive<T>(Conversation program, long lastId, string awaited)
        where T : INumbered
    {
        var reply = program.Receive<T>(awaited, message => IsNotStray(message, lastId));
        return reply.EobReply == lastId
            ? reply
            : throw new ProgramFaultException($"answered message {reply.EobReply}, but the last one sent has the id {lastId}.");
    }

    public static void RequireProtocol(int? spoken, int version, string call)
    {
        if (spoken != version)
        {
            throw new ProgramFaultException(spoken > version
                ? $"speaks protocol {spoken}, and this eob speaks {version}. Update eob."
                : $"must put \"protocol\": {version} in its answer to \"{call}\".");
        }
    }

    // An answer to an earlier message is one that the program has printed again, for its author to read.
    private static bool IsNotStray(JsonElement message, long lastId) => message.TryGetProperty("eobReply", out var id)
        && !(id.ValueKind == JsonValueKind.Number && id.TryGetInt64(out var number) && number > 0 && number < lastId);
}
