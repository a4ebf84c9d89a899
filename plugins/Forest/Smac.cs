using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>
/// Sequential model-based algorithm configuration (Hutter, Hoos and Leyton-Brown 2011), with SMAC3's settings for
/// hyperparameters. A random forest proposes challengers, and under noise each races the incumbent on common random numbers.
/// </summary>
[Optimiser("smac", "1.0", "SMAC: a random forest proposes challengers, which race the incumbent on common random numbers.",
    UsesHistory = true)]
internal sealed class Smac : IParallelOptimiser
{
    private const int UniformTries = 50;

    private readonly OptimiserContext context;
    private readonly SmacOptions options;
    private readonly RunHistory history;
    private readonly CautiousChoice? choice;
    private readonly Intensifier? race;
    private readonly HashSet<Point> tried = [];
    private readonly Queue<Point> design;
    private readonly int awaited;
    private Queue<Point> promising = [];
    private int proposed;

    public Smac(OptimiserContext context, SmacOptions options)
    {
        (this.context, this.options) = (context, options);
        (history, choice) = (new(Space), CautiousChoice.UnlessProvided(context));
        var (earlier, budget) = (context.TopHistory.ToList(), context.Task.Budget);
        earlier.ForEach(history.Add);
        var size = options.InitialPoints ?? (int)Math.Max(Math.Min(10 * Space.Dimension, budget / 4), 1);
        var planned = LatinHypercube.Sample(Space, (int)Math.Clamp(size - earlier.Count, 0, budget), Random);
        awaited = (Math.Min(size, earlier.Count + planned.Length) + 1) / 2;
        if (context.Task.TopFidelity.IsDeterministic)
        {
            tried.UnionWith(earlier.Select(observation => Space.Canonical(observation.Point)));
        }
        else
        {
            var used = earlier.Select(observation => observation.Replication).Where(number => number < 1L << 52);
            var most = options.MostReplications ?? (int)Math.Clamp(budget / 40, 3, 30);

            // The luck of a few shared seeds cancels in a comparison of points, but would move a noisy limit for all of them.
            race = new(most, used.Append(-1).Max() + 1, sharesNumbers: context.Task.StochasticConstraints.Count == 0, Random);

            // The history's best point, which is the start, has to prove itself on replications that did not pick it.
            planned = earlier.Count > 0 ? [Space.Start, .. planned] : planned;
        }

        design = new(planned);
    }

    private Space Space => context.Space;

    private RandomStream Random => context.Random;

    public IReadOnlyList<Request> Ask() => [race?.Next(Challenger) ?? new(Challenger())];

    // What is pending has been tried, and the race knows what it waits for.
    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending) => Ask();

    public void Tell(IReadOnlyList<Observation> observations)
    {
        foreach (var observation in observations)
        {
            history.Add(observation);
            choice?.Add(observation);
            race?.Tell(Space.Canonical(observation.Point), observation.Replication, observation.Merit);
        }
    }

    public Point? Recommend() => context.Task.StochasticConstraints.Count > 0 ? choice?.Choose() : race?.Incumbent;

    private Point Challenger()
    {
        var challenger = FirstUntried(design) ?? Promising() ?? Uniform();
        tried.Add(challenger);
        return challenger;
    }

    private Point? Promising()
    {
        if (history.Count < awaited || !history.HasSuccess || Random.NextDouble() < options.RandomShare)
        {
            return null;
        }

        if (proposed++ % options.RefitAfter == 0)
        {
            // Under noise a leaf of one observation would repeat its luck.
            var forest = history.Grow(options.Trees, leastLeaf: race is null ? 1 : 3, Random);
            promising = new(new ChallengerSearch(Space, forest, history.Points, Random).Ranked());
        }

        return FirstUntried(promising);
    }

    // A small space may have no untried point left.
    private Point Uniform() =>
        Enumerable.Range(0, UniformTries).Select(_ => Space.Canonical(Space.Sample(Random)))
            .FirstOrDefault(point => !tried.Contains(point)) ?? Space.Canonical(Space.Sample(Random));

    private Point? FirstUntried(Queue<Point> queue)
    {
        while (queue.TryDequeue(out var point))
        {
            if (Space.Canonical(point) is var canonical && !tried.Contains(canonical))
            {
                return canonical;
            }
        }

        return null;
    }
}
