using ExpensiveOptBench.Contracts.Optimisers;

namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A base for methods that read best as a loop. <see cref="Search"/> awaits its evaluations, and this class turns that into
/// ask and tell, on the caller's thread. When the budget ends the loop is simply not resumed.
/// </summary>
/// <param name="context">What the runner passed to the constructor.</param>
public abstract class LoopOptimiser(OptimiserContext context) : IOptimiser
{
    private readonly InlineScheduler scheduler = new();
    private Task? search;
    private IReadOnlyList<Request> batch = [];
    private TaskCompletionSource<IReadOnlyList<Observation>>? waiting;

    /// <summary>The task and the run's services.</summary>
    protected OptimiserContext Context { get; } = context;

    /// <summary>The task's space.</summary>
    protected Space Space => Context.Space;

    /// <summary>The run's random stream.</summary>
    protected RandomStream Random => Context.Random;

    /// <summary>The budget not yet spent.</summary>
    protected decimal Remaining { get; private set; } = context.Task.Budget;

    /// <summary>The answer so far. Keep it current: the budget may end at any evaluation.</summary>
    protected Point? Recommendation { get; set; }

    /// <inheritdoc/>
    public IReadOnlyList<Request> Ask()
    {
        if (search is null)
        {
            Advance(() => search = Search());
        }

        return batch;
    }

    /// <inheritdoc/>
    public void Tell(IReadOnlyList<Observation> observations)
    {
        var (resumed, requested) = (waiting, batch.Sum(request => (long)request.Replications));
        (waiting, batch) = (null, []);
        foreach (var observation in observations)
        {
            Remaining -= observation.Fidelity.Cost;
            Observe(observation);
        }

        if (resumed is not null && observations.Count == requested)
        {
            Advance(() => resumed.SetResult(observations));
        }
    }

    /// <inheritdoc/>
    public virtual Point? Recommend() => Recommendation;

    /// <summary>The method. It may await only <c>Evaluate</c>, one call at a time, and its own methods that do.</summary>
    protected abstract Task Search();

    /// <summary>Sees every observation before the loop does, also those of a batch that the budget cut short.</summary>
    protected virtual void Observe(Observation observation) { }

    /// <summary>Simulates a batch, and gives one observation per replication, in its order.</summary>
    protected Task<IReadOnlyList<Observation>> Evaluate(params IReadOnlyList<Request> requests)
    {
        if (waiting is not null)
        {
            throw new InvalidOperationException("Await each call of Evaluate before the next, or put the requests in one batch.");
        }

        if (requests.Count == 0)
        {
            return Task.FromResult<IReadOnlyList<Observation>>([]);
        }

        (batch, waiting) = (requests, new());
        return waiting.Task;
    }

    /// <summary>Simulates one fresh replication, at the top fidelity unless another is given.</summary>
    protected async Task<Observation> Evaluate(Point point, Fidelity? fidelity = null) =>
        (await Evaluate(new Request(point) { Fidelity = fidelity }))[0];

    private void Advance(Action resume)
    {
        scheduler.Run(resume);
        if (search!.IsCompleted)
        {
            search.GetAwaiter().GetResult();
        }
        else if (waiting is null)
        {
            throw new InvalidOperationException("Search awaited something other than Evaluate. Call that work synchronously.");
        }
    }
}
