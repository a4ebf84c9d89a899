using System.Text.Json;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Another optimiser, run as one stage of this one on an allowance of its own.</summary>
internal sealed class Handover : IDisposable
{
    private readonly IOptimiser optimiser;
    private readonly IParallelOptimiser? ahead;
    private readonly SearchTask task;
    private readonly Slots slots;
    private readonly CautiousChoice? choice;
    private readonly List<Request> pending = [];
    private Observation? best;
    private bool awaitsBatch, hasEnded;

    public Handover(string id, JsonElement? options, OptimiserContext context, SearchTask task, Slots slots)
    {
        var own = context with { Task = task, Parallel = slots.Overlap ? context.Parallel : 1 };
        (optimiser, this.task, this.slots) = (Create(id, options, own), task, slots);
        ahead = slots.Overlap && optimiser is IParallelOptimiser { AsksAhead: true } parallel ? parallel : null;
        choice = context.HasCautiousDefault ? new(task) : null;
        Take([.. context.TopHistory.Where(one => task.Space.IsFeasible(one.Point.Span))]);
    }

    /// <summary>Null until it has had a success at the top fidelity.</summary>
    public Point? Recommendation => best is null ? null : optimiser.Recommend() ?? choice?.Choose() ?? best.Point;

    /// <summary>Another optimiser, with a random stream of its own.</summary>
    public static IOptimiser Create(string id, JsonElement? options, OptimiserContext context) =>
        (context.Optimisers ?? throw new InvalidOperationException("Handing over needs OptimiserContext.Optimisers."))
            .Create(id, options, context with { Random = context.Random.Fork(id) });

    /// <summary>Returns when the allowance is spent or in flight. The optimiser is still told later results.</summary>
    /// <param name="allowance">What it may spend.</param>
    /// <param name="standIn">Takes the slots that this one leaves empty, out of the same allowance.</param>
    public async Task Run(decimal allowance, Handover? standIn = null)
    {
        var floor = slots.Remaining - allowance;
        while (slots.Remaining - floor is var left && left >= task.Fidelities[^1].Cost)
        {
            if (Launch(left) || standIn?.Launch(left) == true)
            {
                await slots.Free();
            }
            else if (!hasEnded)
            {
                await slots.NextResult();
            }
            else
            {
                return;
            }
        }
    }

    public void Dispose() => (optimiser as IDisposable)?.Dispose();

    // False if it has nothing to simulate now.
    private bool Launch(decimal left)
    {
        if (hasEnded || awaitsBatch)
        {
            return false;
        }

        var batch = Affordable(ahead?.AskAhead([.. pending]) ?? optimiser.Ask(), left);
        if (batch.Count == 0)
        {
            hasEnded |= pending.Count == 0;
        }
        else if (ahead is null)
        {
            awaitsBatch = true;
            slots.LaunchBatch(batch, Tell);
        }
        else
        {
            pending.AddRange(slots.Launch(batch, observation =>
            {
                pending.RemoveAt(pending.FindIndex(request => Slots.Answers(observation, request)));
                Tell([observation]);
            }));
        }

        return batch.Count > 0;
    }

    // Nothing more is asked once the allowance has ended inside a batch.
    private List<Request> Affordable(IReadOnlyList<Request> batch, decimal left)
    {
        List<Request> affordable = [];
        foreach (var request in batch.TakeWhile(_ => !hasEnded))
        {
            var cost = (request.Fidelity ?? task.TopFidelity).Cost;
            var replications = (int)Math.Min(request.Replications, left / cost);
            (left, hasEnded) = (left - (replications * cost), replications < request.Replications);
            affordable.AddRange(!hasEnded || replications > 0 ? [request with { Replications = replications }] : []);
        }

        return affordable;
    }

    private void Tell(IReadOnlyList<Observation> observations)
    {
        awaitsBatch = false;
        Take(observations);
        optimiser.Tell(observations);
    }

    private void Take(IReadOnlyList<Observation> observations)
    {
        best = observations.Where(one => one.Fidelity == task.TopFidelity && !one.Failed).Prepend(best).MinBy(one => one?.Merit);
        foreach (var observation in observations)
        {
            choice?.Add(observation);
        }
    }
}
