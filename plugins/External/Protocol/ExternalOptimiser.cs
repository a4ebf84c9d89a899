namespace ExpensiveOptBench.Optimisers.External;

/// <summary>The optimiser's contract, carried to a program by the protocol of docs/protocol.md.</summary>
[Optimiser("external", "1.0", "A program in any language, over JSON lines; Python has a module for it.",
    EntersAnyGoal = true, DependsOnPlatform = true)]
internal sealed class ExternalOptimiser(OptimiserContext context, ExternalOptions options)
    : IThresholdOptimiser, IParallelOptimiser, ISelective<ExternalOptions>, IDisposable
{
    private readonly Caller caller = new(context, options);

    public bool AsksAhead => context.Parallel > 1 && caller.AsksAhead();

    public static string? WhyNot(SearchTask task, ExternalOptions options) => task switch
    {
        { Threshold: not null } when options.Goal == EnteredGoal.Minimise =>
            "its \"goal\" is to minimise, and this problem asks where a threshold is crossed",
        { Threshold: null } when options.Goal == EnteredGoal.Threshold =>
            "its \"goal\" is a threshold, and this problem has none",
        _ => options.Needs.Where(need => Lacks(task, need))
            .Select(need => $"it needs {Wire.Word(need)}, which this problem does not offer")
            .FirstOrDefault(),
    };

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

    private static bool Lacks(SearchTask task, Needs need) => need switch
    {
        Needs.LowFidelity => task.Fidelities.Count < 2,
        Needs.NumericVariables => task.Space.Variables.Any(variable => variable.Choices.Count > 1),
        Needs.BoxOnly => task.Space.Constraints.Count > 0,
        _ => false,
    };

    private List<Request> Ask(Call call) => caller.Call(call, context.Random, reply => reply.ToRequests(context.Task, call.Type));
}
