using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Selection;

internal sealed record AdaptiveRandomOptions
{
    [Description("The chance of drawing from the whole space, not from near the best point.")]
    [Range(0.0, 1.0)]
    public double GlobalShare { get; init; } = 0.2;

    [Description("The standard deviation of a local step, as a share of each range.")]
    [Range(0, 1.0, MinimumIsExclusive = true)]
    public double Radius { get; init; } = 0.1;
}

/// <summary>Random search that favours the incumbent's neighbourhood, and replicates it more as time goes on.</summary>
[Optimiser("adaptive-random", "1.1", "Random search that mostly draws near the best point, and replicates it against luck.")]
internal sealed class AdaptiveRandomSearch(OptimiserContext context, AdaptiveRandomOptions options) : SelectionProcedure(context)
{
    private const double VariablesPerStep = 3;

    private readonly int[] free =
        [.. Enumerable.Range(0, context.Space.Dimension).Where(j => !context.Space.Variables[j].IsConstant)];

    // Every visited point under its mean, with older entries of a point left behind until they surface.
    private readonly PriorityQueue<Point, (double Mean, long Order)> ranking = new();
    private long entries;

    protected override async Task Search()
    {
        var candidate = Space.Start;
        for (var iteration = 1; ; iteration++)
        {
            await Evaluate(candidate);
            Rank(candidate);

            // Without these replications one lucky value would win for ever.
            var required = IsDeterministic ? 1 : Math.Ceiling(2 + PortableMath.Log(iteration));
            while (Leader() is var leader && TallyOf(leader).Count < required && double.IsFinite(TallyOf(leader).Mean))
            {
                await Evaluate(leader);
                Rank(leader);
            }

            Contenders = [Leader()];
            var isLocal = Random.NextDouble() >= options.GlobalShare;
            candidate = isLocal && Recommend() is { } incumbent ? Near(incumbent) : Space.Sample(Random);
        }
    }

    private void Rank(Point point) => ranking.Enqueue(point, (TallyOf(point).Mean, entries++));

    private Point Leader()
    {
        while (ranking.TryPeek(out var point, out var entry) && entry.Mean != TallyOf(point).Mean)
        {
            ranking.Dequeue();
        }

        return ranking.Peek();
    }

    private Point Near(Point incumbent)
    {
        var x = incumbent.ToArray();
        Random.Shuffle<int>(free);
        foreach (var j in free.Where((_, place) => place == 0 || Random.NextDouble() < (VariablesPerStep - 1) / free.Length))
        {
            x[j] = Step(Space.Variables[j], x[j]);
        }

        return Space.Repair(x);
    }

    private double Step(Variable variable, double value)
    {
        if (variable.Kind == VariableKind.Categorical)
        {
            return (value + 1 + Random.NextInt(variable.Choices.Count - 1)) % variable.Choices.Count;
        }

        var step = options.Radius * Random.NextNormal();
        var moved = variable.FromUnit(variable.ToUnit(value) + step);
        return variable.IsDiscrete && moved == value ? value + Math.Sign(step) : moved;
    }
}
