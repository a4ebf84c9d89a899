namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>
/// Repeats a local method until the budget is spent. Without noise each descent starts from a random point, and the best
/// observation is the answer. Under noise each goes on from the last, and the end of the budget tests the candidates afresh.
/// </summary>
internal abstract class RestartingSearch : LoopOptimiser
{
    // So many descents without a new point mean that a small lattice has nothing more to show.
    private const int MostIdleDescents = 50;
    private const decimal FinalsShare = 0.1m, LadderShare = 0.2m;
    private const int LeastFinals = 10, FailureMemory = 20;

    private readonly Finalists finalists;
    private readonly Ladder? ladder;
    private readonly CautiousChoice? cautious;
    private readonly HashSet<Point> worked = [];
    private readonly int reserve;
    private long sinceFailure = FailureMemory + 1;

    protected RestartingSearch(OptimiserContext context, double widestCell)
        : base(context)
    {
        (Box, Path) = (new(context.Space, widestCell), new(context, Evaluate));
        (finalists, cautious) = (new(Box), CautiousChoice.UnlessProvided(context));
        ladder = Path.IsNoisy && context.Task.StochasticConstraints.Count > 0 ? new(context.Task) : null;
        var share = (int)Math.Min((ladder is null ? FinalsShare : LadderShare) * context.Task.Budget, int.MaxValue);
        reserve = Path.IsNoisy && share >= LeastFinals ? share : 0;
    }

    protected Box Box { get; }

    protected SamplePath Path { get; }

    /// <summary>The budget that is left for descents.</summary>
    protected double Allowance => (double)(Remaining - reserve);

    protected bool IsSpent => Allowance < 1;

    /// <summary>The step, as a share of a range, at which a descent ends. Finer steps would only fit the noise.</summary>
    protected double Resolution => Path.IsNoisy ? 1e-3 : 1e-8;

    /// <summary>Whether a descent can end beside a better integer, which should then be looked for.</summary>
    protected virtual bool NeedsNeighbourSearch => true;

    // An iterate may never have been simulated. While the simulator keeps failing, only a point that has worked is safe.
    public override Point? Recommend() =>
        (Recommendation is { } point && (sinceFailure > FailureMemory || worked.Contains(point)) ? point : null)
        ?? cautious?.Choose();

    protected override void Observe(Observation observation)
    {
        sinceFailure = observation.Failed ? 0 : sinceFailure + 1;
        worked.UnionWith(Path.IsNoisy && !observation.Failed ? [observation.Point] : []);
        cautious?.Add(observation);
        ladder?.Add(observation);
    }

    protected sealed override async Task Search()
    {
        if (Box.Dimension == 0)
        {
            await Evaluate(Space.Start);
            return;
        }

        var start = Box.Start;
        for (int restarts = 0, idle = 0; !IsSpent && idle < MostIdleDescents; restarts++)
        {
            var before = Remaining;
            var end = await Descend(start, restarts);
            var answer = end is not null && NeedsNeighbourSearch ? await BestNeighbour(end) : end;
            if (answer is not null)
            {
                finalists.AddAnswer(answer);
            }

            var goesOn = answer is not null && (Path.IsNoisy || answer != end);
            (start, idle) = (goesOn ? answer! : Box.Locate(Space.Sample(Random)), Remaining < before ? 0 : idle + 1);
        }

        if (reserve > 0)
        {
            var left = (int)Math.Min(Remaining, int.MaxValue);
            await (ladder?.Climb(Evaluate, left, point => Recommendation = point)
                ?? finalists.Race(Path, left, leader => Recommendation = leader.Point));
        }
    }

    /// <summary>One run of the method, until it converges or <see cref="IsSpent"/>. Null if all its points failed.</summary>
    protected abstract Task<Site?> Descend(Site start, int restarts);

    /// <summary>Makes an iterate the answer so far.</summary>
    protected void Propose(Site iterate)
    {
        // Under a noisy constraint an iterate often lies just past the limit, so the cautious choice stands in for it.
        if (Path.IsNoisy && ladder is null)
        {
            Recommendation = iterate.Point;
            finalists.AddIterate(iterate, Context.Task.Budget - Remaining);
        }
    }

    /// <summary>A sample size that doubles with each restart, as long as ten points for each variable can be paid for.</summary>
    protected int SampleSize(int? first, int restarts)
    {
        var least = first ?? Math.Max(1, Math.Floor((double)Context.Task.Budget / (40 * Box.Dimension)));
        return (int)Math.Min(Math.Max(least, Math.Min(Math.ScaleB(least, restarts), Allowance / (10 * Box.Dimension))), 1e6);
    }

    private async Task<Site> BestNeighbour(Site best)
    {
        for (Site? before = null; before != best && Box.Integers.Count > 0;)
        {
            before = best;
            foreach (var j in Box.Integers.TakeWhile(_ => !IsSpent))
            {
                Site[] line = [best, Box.Along(best, j, double.Epsilon), Box.Along(best, j, -double.Epsilon)];
                var values = await Path.At(line);
                best = line[Array.IndexOf(values, values.Min())];
            }
        }

        return best;
    }
}
