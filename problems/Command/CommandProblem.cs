using System.Buffers;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A program that reads a point on standard input, and ends its output with the result.</summary>
[Problem("command", "1.0", "Any program, in any language, described in the study file alone.", DependsOnPlatform = true)]
internal sealed class CommandProblem : IProblem
{
    private readonly CommandOptions options;
    private readonly ProblemContext context;

    public CommandProblem(CommandOptions options, ProblemContext context)
    {
        (this.options, this.context) = (options, context);
        Info = options.ToInfo();
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var run = ProgramRun.Of(
            options.Command,
            context.Folder,
            Input(point, fidelity, streams.Seed),
            context.EvaluationTimeLimit);
        var outcome = run.Failure is { } failure ? Outcome.Failure(failure) : ResultLine.Read(run.Output, Info.Outputs);
        return outcome.Error is { } error ? Outcome.Failure(error + run.Tails()) : outcome;
    }

    private byte[] Input(Point point, Fidelity fidelity, int seed)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            Setting.WriteCall(json, Setting.Of(options.Variables, point), seed, fidelity);
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }
}
