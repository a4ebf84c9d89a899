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
        var space = new Space(
            options.Variables.Select(variable => variable.ToVariable()),
            options.LinearConstraints.Select((constraint, n) => constraint.ToConstraint(options.Variables, n + 1)));
        Info = new(space)
        {
            Goal = options.Goal,
            Threshold = options.Target is { } target ? Threshold.OnGrid(space, target, options.GridPoints) : null,
            Fidelities =
                options.Fidelities.Count == 0
                    ? [Fidelity.High with { IsDeterministic = options.Deterministic }]
                    :
                    [
                        .. options
                            .Fidelities.OrderByDescending(fidelity => fidelity.Cost)
                            .Select(fidelity => new Fidelity(fidelity.Name, fidelity.Cost)
                            {
                                IsDeterministic = fidelity.Deterministic || options.Deterministic,
                            }),
                    ],
            Outputs = [.. options.Outputs.Union(options.Constraints.Select(constraint => constraint.Output))],
            StochasticConstraints =
            [
                .. options.Constraints.Select(limit => new StochasticConstraint(limit.Output, limit.Limit)
                {
                    Penalty = limit.Penalty,
                    Margin = limit.Margin,
                }),
            ],
            DefaultBudget = 50,

            // Each replication may take an hour, so judging is kept to the least that is still honest.
            Assessment = new()
            {
                Checkpoints = 1,
                Replications = 3,
                FinalReplications = 5,
                BaselinePoints = 0,
            },
        };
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
            json.WriteStartObject("point");
            foreach (var (variable, value) in options.Variables.Zip(point))
            {
                json.WritePropertyName(variable.Name);
                WriteValue(json, variable, value);
            }

            json.WriteEndObject();
            json.WriteNumber("seed", seed);
            json.WriteString("fidelity", fidelity.Name);
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static void WriteValue(Utf8JsonWriter json, VariableOption variable, double value)
    {
        switch (variable.Type)
        {
            case VariableKind.Categorical:
                variable.Choices[(int)value].WriteTo(json);
                break;
            case VariableKind.Integer:
                json.WriteNumberValue((long)value);
                break;
            default:
                json.WriteNumberValue(value);
                break;
        }
    }
}
