namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A solver for kurobako. Its steps are the fidelities, from the cheapest up, and it is told the merit.</summary>
[Optimiser("kurobako", "1.1", "A solver written for kurobako's protocol.", DependsOnPlatform = true)]
internal sealed class KurobakoSolver(OptimiserContext context, ProgramOptions options) : LoopOptimiser(context), IDisposable
{
    private const int SolverId = 0;

    private readonly Conversation program = KurobakoProgram.Open(options, context.Folder);

    // A constant would be an empty range there, so the solver never sees one.
    private readonly (int Index, Variable Item)[] free =
        [.. context.Space.Variables.Index().Where(pair => !pair.Item.IsConstant)];
    private ulong nextTrialId;

    private int LastStep => Context.Task.Fidelities.Count;

    public void Dispose() => program.Dispose();

    protected override async Task Search()
    {
        if (free.Length == 0)
        {
            await Evaluate(Space.Start);
            return;
        }

        Exchange(CreateSolver);
        while (Remaining >= Context.Task.Fidelities[^1].Cost)
        {
            var (id, point, step) = Exchange(NextTrial);
            var observation = await Evaluate(point, Context.Task.Fidelities[^step]);
            Exchange(() => Report(id, step, observation.Failed ? [] : [observation.Merit]));
        }
    }

    private T Exchange<T>(Func<T> work) =>
        program.Exchange(Patience.ForOptimiser(options.ReplySeconds, Context.TimeLimit, program.Spent), work);

    private KurobakoSpec CreateSolver()
    {
        var spec = program.Expect("SOLVER_SPEC_CAST").Spec;
        var domain = Array.ConvertAll(free, variable => KurobakoVariable.Of(variable.Item));
        if (Array.Find(domain, variable => !spec.Capabilities.Contains(variable.Capability)) is { } beyond)
        {
            throw new ProgramFaultException($"lacks the capability {beyond.Capability}, which \"{beyond.Name}\" needs.");
        }

        // kurobako-py requires every one of these keys, also the optional ones.
        var problem = new
        {
            Name = "problem",
            Attrs = new { },
            ParamsDomain = domain,
            ValuesDomain = new[] { new KurobakoVariable("objective", new("CONTINUOUS")) },
            Steps = LastStep,
            ReferencePoint = (double[]?)null,
        };
        program.Send(new { Type = "CREATE_SOLVER_CAST", SolverId, RandomSeed = Random.NextInt(int.MaxValue), Problem = problem });
        return spec;
    }

    private (ulong Id, Point Point, int Step) NextTrial()
    {
        while (true)
        {
            program.Send(new { Type = "ASK_CALL", SolverId, NextTrialId = nextTrialId });
            var reply = program.Expect("ASK_REPLY");
            nextTrialId = reply.NextTrialId;

            // A trial without a next step has been pruned. Step 0 asks for a free value from an earlier task, and there is none.
            var trial = reply.Trial ?? throw new ProgramFaultException("sent an ASK_REPLY without a trial.");
            if (trial.NextStep == 0)
            {
                Report(trial.Id, 0, []);
            }
            else if (trial.NextStep is { } step)
            {
                return (trial.Id, ToPoint(trial.Params), (int)Math.Min(step, (ulong)LastStep));
            }
        }
    }

    // The protocol cannot state linear constraints, so the solver is told the value of a feasible point near its own.
    private Point ToPoint(IReadOnlyList<double?> suggested)
    {
        if (suggested.Count != free.Length)
        {
            throw new ProgramFaultException($"suggested {suggested.Count} values for {free.Length} parameters.");
        }

        var x = Space.Start.ToArray();
        foreach (var ((j, variable), value) in free.Zip(suggested))
        {
            x[j] = KurobakoVariable.Read(variable, value);
        }

        return Space.Repair(x);
    }

    private KurobakoMessage Report(ulong id, int step, double[] values)
    {
        program.Send(new { Type = "TELL_CALL", SolverId, Trial = new { Id = id, Values = values, CurrentStep = step } });
        return program.Expect("TELL_REPLY");
    }
}
