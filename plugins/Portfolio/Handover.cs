using System.Text.Json;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Another optimiser, run as one stage of this one on an allowance of its own.</summary>
internal sealed class Handover : IDisposable
{
    private readonly IOptimiser optimiser;
    private readonly SearchTask task;
    private readonly CautiousChoice? choice;
    private Observation? best;

    public Handover(string id, JsonElement? options, OptimiserContext context, SearchTask task)
    {
        var source = context.Optimisers ?? throw new InvalidOperationException("Handing over needs OptimiserContext.Optimisers.");
        (optimiser, this.task) = (
            source.Create(id, options, context with { Task = task, Random = context.Random.Fork(id) }),
            task);
        choice = context.HasCautiousDefault ? new(task) : null;
        Take([.. context.TopHistory.Where(one => task.Space.IsFeasible(one.Point.Span))]);
    }

    /// <summary>Null until it has had a success at the top fidelity.</summary>
    public Point? Recommendation => best is null ? null : optimiser.Recommend() ?? choice?.Choose() ?? best.Point;

    public async Task Run(Evaluator evaluate)
    {
        var (left, whole) = (task.Budget, true);
        while (whole && left >= task.Fidelities[^1].Cost && optimiser.Ask() is [_, ..] batch)
        {
            List<Request> affordable = [];
            foreach (var request in batch.TakeWhile(_ => whole))
            {
                var cost = (request.Fidelity ?? task.TopFidelity).Cost;
                var replications = (int)Math.Min(request.Replications, left / cost);
                (left, whole) = (left - (replications * cost), replications == request.Replications);
                affordable.AddRange(whole || replications > 0 ? [request with { Replications = replications }] : []);
            }

            if (await evaluate(affordable) is [_, ..] observations)
            {
                Take(observations);
                optimiser.Tell(observations);
            }
        }
    }

    public void Dispose() => (optimiser as IDisposable)?.Dispose();

    private void Take(IReadOnlyList<Observation> observations)
    {
        best = observations.Where(one => one.Fidelity == task.TopFidelity && !one.Failed).Prepend(best).MinBy(one => one?.Merit);
        foreach (var observation in observations)
        {
            choice?.Add(observation);
        }
    }
}
