using ExpensiveOptBench.Contracts.Optimisers;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Like a <see cref="LoopOptimiser"/>, but its loop can leave evaluations in flight and go on.</summary>
internal abstract class OverlappingLoop(OptimiserContext context) : IParallelOptimiser
{
    private readonly InlineScheduler scheduler = new();
    private Task? search;

    protected OptimiserContext Context { get; } = context;

    protected Slots Slots { get; } = new(context);

    protected Space Space => Context.Space;

    protected RandomStream Random => Context.Random;

    protected decimal Remaining => Slots.Remaining;

    protected Point? Recommendation { get; set; }

    public IReadOnlyList<Request> Ask()
    {
        Advance(hasFreeSlot: false);
        return Slots.Send();
    }

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
    {
        Slots.Overlap = true;
        Advance(hasFreeSlot: true);
        return Slots.Send();
    }

    public void Tell(IReadOnlyList<Observation> observations)
    {
        foreach (var observation in observations)
        {
            Observe(observation);
            Slots.Deliver(observation);
        }

        Advance(hasFreeSlot: false);
    }

    public abstract Point? Recommend();

    /// <summary>The method. It may await only <see cref="Slots"/>, one wait at a time.</summary>
    protected abstract Task Search();

    /// <summary>Sees every observation before the loop does.</summary>
    protected virtual void Observe(Observation observation) { }

    private void Advance(bool hasFreeSlot)
    {
        scheduler.Run(() =>
        {
            search ??= Search();
            Slots.Resume(hasFreeSlot);
        });
        if (search!.IsCompleted)
        {
            search.GetAwaiter().GetResult();
        }
    }
}
