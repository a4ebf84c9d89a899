using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers;

/// <summary>A method that proposes one point at a time from what it has been told, and so can be asked at any moment.</summary>
internal abstract class PointwiseOptimiser(OptimiserContext context) : IParallelOptimiser
{
    private const int Sidesteps = 40;

    private readonly HashSet<Point> known = [];

    protected OptimiserContext Context { get; } = context;

    protected Space Space => Context.Space;

    protected RandomStream Random => Context.Random;

    protected FeatureMap Map { get; } = new(context.Space);

    /// <summary>Whether a point always gives the same outcome.</summary>
    protected bool IsExact => Context.Task.TopFidelity.IsDeterministic;

    /// <summary>How many results it has been told, the history's aside.</summary>
    protected int Told { get; private set; }

    public IReadOnlyList<Request> Ask() => AskAhead([]);

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
    {
        List<Point> points = [.. pending.Select(request => Space.Canonical(request.Point))];
        var point = Propose(points);
        return [new(points.Count == 0 ? point : Sidestep(point, points))];
    }

    public void Tell(IReadOnlyList<Observation> observations)
    {
        foreach (var observation in observations)
        {
            Told++;
            Learn(observation);
        }

        Review();
    }

    public abstract Point? Recommend();

    /// <summary>
    /// Whether the next point still belongs to a first design of this size. The design grows until half of it has been told,
    /// since a model of fewer results would guide no better than chance.
    /// </summary>
    protected static bool IsDesigning(long size, long told, int pending) => told + pending < size || 2 * told < size;

    /// <param name="pending">The points whose results are still to come, in canonical form.</param>
    protected abstract Point Propose(IReadOnlyList<Point> pending);

    protected abstract void Observe(Observation observation);

    /// <summary>Called after new results, to bring the recommendation up to date.</summary>
    protected virtual void Review() { }

    protected void Learn(Observation observation)
    {
        if (IsExact)
        {
            known.Add(Space.Canonical(observation.Point));
        }

        Observe(observation);
    }

    /// <summary>Whether the point is neither pending nor known exactly.</summary>
    protected bool IsNew(Point point, IReadOnlyList<Point> pending) =>
        Space.Canonical(point) is var canonical && !known.Contains(canonical) && !pending.Contains(canonical);

    // Moves off a point that is taken, in ever longer steps. If it finds none free, the space has little left but repeats.
    private Point Sidestep(Point point, List<Point> pending) =>
        Enumerable.Range(1, Sidesteps)
            .Select(step => Map.Perturb(point, PortableMath.Pow((double)step / Sidesteps, 1.5), (double)step / Sidesteps, Random))
            .Prepend(point)
            .FirstOrDefault(candidate => IsNew(candidate, pending), point);
}
