namespace ExpensiveOptBench.Optimisers.External;

/// <summary>The optimiser's contract, carried to a program by the protocol of docs/protocol.md.</summary>
internal abstract class ProgramOptimiser(OptimiserContext context, Caller caller)
    : IThresholdOptimiser, IParallelOptimiser, IDisposable
{
    public bool AsksAhead => context.Parallel > 1 && caller.AsksAhead();

    public IReadOnlyList<Request> Ask() => Ask(new("ask"));

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending) =>
        Ask(new("askAhead") { Pending = pending.Select(Wire.Describe) });

    public void Tell(IReadOnlyList<Observation> observations) =>
        caller.Call(new("tell") { Observations = observations.Select(Wire.Describe) }, context.Random, reply => reply);

    // The runner asks these at times of its own, so their chores must not draw from the search's stream.
    public Point? Recommend() =>
        caller.Call(new("recommend"), context.Random.Fork("recommend"), reply => reply.ToRecommendation(context.Space));

    public IReadOnlyList<bool>? Classify() =>
        caller.Call(new("classify"), context.Random.Fork("classify"), reply => reply.ToRegion(context.Task));

    public void Dispose() => caller.Dispose();

    private List<Request> Ask(Call call) => caller.Call(call, context.Random, reply => reply.ToRequests(context.Task, call.Type));
}
