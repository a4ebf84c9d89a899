using System.Buffers;
using System.Text.Json;
using ExpensiveOptBench.Problems.Command;
using static System.FormattableString;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>One process of an <see cref="ExternalProblem"/>, from its greeting to its end.</summary>
internal sealed class ResidentProgram : IDisposable
{
    private const int Version = 1;

    private readonly Conversation program;
    private readonly Patience perReplication;
    private readonly ArrayBufferWriter<byte> call = new();
    private long lastId;

    /// <exception cref="InputException">It did not describe its problem.</exception>
    public ResidentProgram(Launch launch, double startSeconds, ProblemContext context)
    {
        program = new(launch.Words, launch.Folder, Numbered.Marker(), Wire.Json)
        {
            Environment = launch.Environment,
            AsksLastWords = true,
        };
        perReplication = context.EvaluationTimeLimit?.TotalSeconds is { } limit
            ? new(limit, Invariant($"{limit} s (limits.evaluationSeconds)"))
            : Patience.Endless;
        try
        {
            var patience = new Patience(startSeconds, Invariant($"{startSeconds} s (option startSeconds)"));
            Greeting = program.Exchange(patience, () => Greet(context.Folder));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Greeting Greeting { get; }

    public bool HasEnded => program.HasEnded;

    /// <exception cref="InputException">It died, stalled or broke the protocol, and must not be called again.</exception>
    public Simulated Simulate(IEnumerable<Setting> point, int seed, Fidelity fidelity) => program.Exchange(perReplication, () =>
    {
        call.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(call))
        {
            json.WriteStartObject();
            json.WriteString("type", "simulate");
            json.WriteNumber("id", ++lastId);
            Setting.WriteCall(json, point, seed, fidelity);
            json.WriteEndObject();
        }

        program.SendLine(call.WrittenSpan);
        return Receive<Simulated>("its answer to \"simulate\"");
    });

    public void Dispose() => program.Dispose();

    private Greeting Greet(string folder)
    {
        program.Send(new { Type = "describe", Id = ++lastId, Protocol = Version, Folder = Path.GetFullPath(folder) });
        var greeting = Receive<Greeting>("its answer to \"describe\"");
        Numbered.RequireProtocol(greeting.Protocol, Version, "describe");
        return greeting;
    }

    private T Receive<T>(string awaited)
        where T : INumbered => Numbered.Receive<T>(program, lastId, awaited);
}
