using System.ComponentModel;
using System.Text.Json;
using static System.FormattableString;

namespace ExpensiveOptBench.Optimisers.External;

internal sealed record KurobakoProblemOptions : ProgramOptions
{
    [Description("Whether a point gives the same result under every seed, so that nothing is simulated twice to assess it.")]
    public bool Deterministic { get; init; }
}

/// <summary>A problem written for kurobako. Its first value is minimised, and any others are stored as outputs.</summary>
[Problem("kurobako", "1.0", "A problem written for kurobako's protocol.", DependsOnPlatform = true)]
internal sealed class KurobakoProblem : IProblem, IDisposable
{
    private const int MostFidelities = 4;
    private const int StepRatio = 3;

    private readonly KurobakoProblemOptions options;
    private readonly ProblemContext context;
    private readonly Dictionary<Fidelity, long> steps = [];
    private Conversation program;
    private bool greeted;
    private long lastId;

    public KurobakoProblem(KurobakoProblemOptions options, ProblemContext context)
    {
        (this.options, this.context) = (options, context);
        program = KurobakoProgram.Open(options, context.Folder);
        try
        {
            Info = Describe(program.Exchange(Patience.ForReply(options.ReplySeconds), ReceiveSpec));
        }
        catch
        {
            program.Dispose();
            throw;
        }
    }

    public ProblemInfo Info { get; }

    private Patience PerReplication => context.EvaluationTimeLimit?.TotalSeconds is { } limit && !(options.ReplySeconds < limit)
        ? new(limit, Invariant($"{limit} s (limits.evaluationSeconds)"))
        : Patience.ForReply(options.ReplySeconds);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        try
        {
            return program.Exchange(PerReplication, () => Replicate(point, steps[fidelity], streams.Seed));
        }
        catch (InputException error)
        {
            program.Dispose();
            (program, greeted) = (KurobakoProgram.Open(options, context.Folder), false);
            return Outcome.Failure(error.Message);
        }
    }

    public void Dispose() => program.Dispose();

    // The last step, then the latest ones at no more than a third of the one before, as in successive halving.
    private static List<long> Ladder(JsonElement offered)
    {
        var isList = offered.ValueKind == JsonValueKind.Array;

        // Step 0 is a warm start, which would cost nothing, so it is no fidelity.
        List<long> listed =
            [.. isList ? offered.EnumerateArray().Where(step => step.GetRawText() != "0").Select(Step) : [Step(offered)]];
        List<long> ladder = [listed.DefaultIfEmpty(1).Max()];
        while (ladder.Count < MostFidelities && Latest(ladder[^1] / StepRatio) is > 0 and var step)
        {
            ladder.Add(step);
        }

        return ladder;

        long Latest(long most) => isList ? listed.Where(s => s <= most).DefaultIfEmpty().Max() : most;
    }

    private static long Step(JsonElement step) => step.ValueKind switch
    {
        JsonValueKind.Undefined => 1,
        JsonValueKind.Number when step.TryGetInt64(out var number) && number > 0 => number,
        _ => throw new InputException($"The program has the step {step.GetRawText()}. Steps are whole numbers from 1."),
    };

    private KurobakoSpec ReceiveSpec()
    {
        greeted = true;
        return program.Expect("PROBLEM_SPEC_CAST").Spec;
    }

    private ProblemInfo Describe(KurobakoSpec spec)
    {
        var ladder = Ladder(spec.Steps);
        var fidelities = ladder.ConvertAll(step =>
            new Fidelity(step == ladder[0] ? Fidelity.High.Name : Invariant($"step-{step}"), (decimal)step / ladder[0])
            {
                IsDeterministic = options.Deterministic,
            });
        fidelities.Zip(ladder).ToList().ForEach(pair => steps.Add(pair.First, pair.Second));
        return new(new Space(spec.ParamsDomain.Select(variable => variable.ToVariable())))
        {
            Fidelities = fidelities,
            Outputs = [.. spec.ValuesDomain.Skip(1).Select(value => value.Name)],
            DefaultBudget = 50,

            // A replication may train a model, so judging is kept to the least that is still honest.
            Assessment = new() { Checkpoints = 1, Replications = 3, FinalReplications = 5, BaselinePoints = 0 },
        };
    }

    // The protocol seeds problems and not evaluations, so each replication has a problem of its own.
    private Outcome Replicate(Point point, long step, int seed)
    {
        if (!greeted)
        {
            ReceiveSpec();
        }

        var id = ++lastId;
        program.Send(new { Type = "CREATE_PROBLEM_CAST", ProblemId = id, RandomSeed = seed });
        program.Send(new { Type = "CREATE_EVALUATOR_CALL", ProblemId = id, EvaluatorId = id, Params = point });
        var reply = program.ExpectOrError("CREATE_EVALUATOR_REPLY");
        if (reply.Error is null)
        {
            program.Send(new { Type = "EVALUATE_CALL", EvaluatorId = id, NextStep = step });
            reply = program.ExpectOrError("EVALUATE_REPLY");
            program.Send(new { Type = "DROP_EVALUATOR_CAST", EvaluatorId = id });
        }

        program.Send(new { Type = "DROP_PROBLEM_CAST", ProblemId = id });
        return reply switch
        {
            { Error: { } error } => Outcome.Failure($"The program reported {error}"),
            { Values: [] } => Outcome.Failure("The program could not evaluate the point."),
            _ => new(reply.Values[0] ?? double.NaN, [.. reply.Values.Skip(1).Select(value => value ?? double.NaN)]),
        };
    }
}
