using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The Gaussian Markov improvement algorithm, with the steps that its variants change left open.</summary>
internal abstract class FieldSearch(OptimiserContext context, GmiaOptions options) : LoopOptimiser(context), IVariant<GmiaOptions>
{
    private const int Fits = 4;
    private const int SliceStepsPerAxis = 2;

    private readonly OrderedDictionary<Point, Tally> tallies = [];

    protected Grid Grid { get; } = new(context.Space, options.ContinuousLevels);

    /// <summary>The node that the next slice passes through.</summary>
    protected int[] Best { get; private set; } = [];

    /// <summary>Every simulated node and its mean, in the order of their first visits.</summary>
    protected IEnumerable<(int[] Node, double Value)> Simulated =>
        tallies.Select(entry => (Grid.Snap(entry.Key), entry.Value.Mean));

    private bool IsDeterministic => Context.Task.TopFidelity.IsDeterministic;

    private int Replications => IsDeterministic ? 1 : options.Replications ?? (int)Math.Clamp(Context.Task.Budget / 500, 1, 10);

    public static string? Departure(SearchTask task, GmiaOptions options) =>
        Window.CanCover(new(task.Space, options.ContinuousLevels))
            ? null
            : "the lattice is too large for one field, so it searches slices of it in turn";

    protected override async Task Search()
    {
        Context.History.ToList().ForEach(Observe);
        var design = await Design();
        await Simulate(design.Select(Grid.ToPoint));
        Best = design.MinBy(MeanAt)!;
        await (WholeLattice() is { } window ? SearchWhole(window) : SearchSlices());
    }

    protected override void Observe(Observation observation)
    {
        if (observation.Fidelity == Context.Task.TopFidelity)
        {
            tallies.TryAdd(observation.Point, new());
            tallies[observation.Point].Add(observation.Merit);
        }
    }

    /// <summary>The first nodes to simulate: the start and a Latin hypercube.</summary>
    protected virtual Task<int[][]> Design()
    {
        var usual = (int)Math.Min(10 * Math.Max(Grid.Dimension, 2), Context.Task.Budget / 5 / Replications);
        var hypercube = LatinHypercube.Sample(Space, Math.Max((options.InitialPoints ?? usual) - 1 - tallies.Count, 1), Random);
        return Task.FromResult<int[][]>([Grid.Start, .. hypercube.Select(Grid.Snap)]);
    }

    /// <summary>The lattice as one window; null to search it in slices.</summary>
    protected virtual Window? WholeLattice() => Window.Whole(Grid);

    /// <summary>What is known of each site before any simulation, in standard units.</summary>
    protected virtual Task<double[]> Guide(Window window) => Task.FromResult(new double[window.Box.Size]);

    /// <summary>Goes on from a global step that did not meet the stopping rule, and gives the number of steps taken.</summary>
    protected virtual async Task<int> Advance(Belief belief, Contest contest, long stepsLeft)
    {
        await Settle(belief, contest);
        return 1;
    }

    /// <summary>Called before each slice, with its mesh.</summary>
    protected virtual Task PrepareSlice(int[] strides) => Task.CompletedTask;

    /// <summary>Simulates a node, and makes it the centre of the next slice if its mean is the lower.</summary>
    protected async Task<bool> Challenge(int[] node)
    {
        await Simulate([Grid.ToPoint(node)]);
        var wins = MeanAt(node) < MeanAt(Best);
        Best = wins ? node : Best;
        return wins;
    }

    /// <summary>Simulates a contest's sites, and updates the belief and the recommendation.</summary>
    protected async Task Settle(Belief belief, Contest contest)
    {
        await Simulate(contest.Sites.Select(site => belief.Field.Window.Points[site]));
        belief.Update(contest.Sites);
        Adopt(belief);
    }

    /// <summary>Whether the stopping rule was met within so many steps.</summary>
    private async Task<bool> Search(Window window, long steps)
    {
        var belief = Belief.Over(await Fit(window));
        Adopt(belief);
        while (belief.NextContest() is var contest && contest.Improvement > options.Tolerance)
        {
            if (steps <= 0)
            {
                return false;
            }

            Context.Trace([new("cei", contest.Improvement), new("rho", belief.Field.Prior.Rho)]);
            steps -= await Advance(belief, contest, steps);
            belief = belief.IsStale ? Belief.Over(belief.Field) : belief;
        }

        return true;
    }

    private async Task SearchWhole(Window window)
    {
        var stepsPerFit = options.Refit ? (long)(Context.Task.Budget / Replications / Fits) + 1 : long.MaxValue;
        for (var isSettled = false; !isSettled;)
        {
            isSettled = await Search(window, stepsPerFit);
        }
    }

    private async Task SearchSlices()
    {
        for (var slices = new Slices(Grid, options.SliceVariables, Random); ;)
        {
            var (before, remaining, isSettled) = (Grid.ToPoint(Best), Remaining, slices.AreFinest);
            foreach (var axes in slices.Sweep())
            {
                await PrepareSlice(slices.Strides);
                isSettled &= await Search(slices.Through(Best, axes), SliceStepsPerAxis * axes.Length);
            }

            var hasMoved = Grid.ToPoint(Best) != before;
            if (isSettled && !hasMoved && options.Tolerance > 0)
            {
                return;
            }

            slices.Refine(hasMoved);

            // The slices through the best node may hold nothing more to learn, or nothing but failures.
            if (remaining - Remaining < 1 || double.IsInfinity(MeanAt(Best)))
            {
                await Challenge(Grid.Sample(Random));
            }
        }
    }

    /// <summary>Simulates the centre's neighbours, the guide's favourite and the leader's noise, and fits a field.</summary>
    private async Task<Field> Fit(Window window)
    {
        var guide = await Guide(window);
        int[] favourite = guide.Any(value => value != 0) ? [window.OpenSites.MinBy(site => guide[site])] : [];
        var design = window.Star.Concat(favourite).Select(site => window.Points[site]).OfType<Point>();
        await Simulate(design.Where(point => !tallies.ContainsKey(point)));

        var leader = window.Points.OfType<Point>().Where(tallies.ContainsKey).MinBy(point => tallies[point].Mean)!;
        while (!IsDeterministic && tallies[leader].Count < 2)
        {
            await Simulate([leader]);
        }

        return new(window, tallies, guide, IsDeterministic);
    }

    // Without noise the best observation is the answer, and no model improves on it.
    private void Adopt(Belief belief)
    {
        Best = belief.Field.Window.Nodes[belief.Answer];
        Recommendation = IsDeterministic || double.IsInfinity(MeanAt(Best)) ? null : Grid.ToPoint(Best);
    }

    private double MeanAt(int[] node) => tallies[Grid.ToPoint(node)].Mean;

    private Task<IReadOnlyList<Observation>> Simulate(IEnumerable<Point> points) =>
        Evaluate([.. points.Distinct().Select(point => new Request(point) { Replications = Replications })]);
}
