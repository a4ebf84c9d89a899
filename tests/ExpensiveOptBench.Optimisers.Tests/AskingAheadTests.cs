using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests;

/// <summary>Eight slots on the simulated clock, with replications that take from 0.5 to 1.5 times their cost.</summary>
public sealed class AskingAheadTests
{
    private const int Slots = 8;

    private static readonly Space Cube = new(Enumerable.Range(0, 3).Select(j => Variable.Continuous($"x{j}", 0, 1)));

    [Theory]
    [InlineData("random", 0, 40)]
    [InlineData("tpe", 0.05, 40)]
    [InlineData("rre", 0, 40)]
    [InlineData("turbo", 0.05, 40)]
    [InlineData("smac", 0.05, 40)]
    [InlineData("gp-bo", 0.05, 40)]
    [InlineData("auto", 0, 24)]
    [InlineData("auto", 0.05, 24)]
    [InlineData("auto", 0.05, 100)]
    public void No_slot_is_left_empty_while_there_is_budget(string id, double noise, int budget) =>
        Assert.Equal(1, Watch(id, new(Cube, noise), budget).Busy, 1e-9);

    [Theory, Long]
    [InlineData(0.05, 40, true)]
    [InlineData(0, 60, true)]
    [InlineData(0.05, 200, true)]
    [InlineData(0.05, 500, false)]
    public void Auto_keeps_its_slots_busy_with_a_cheap_model_or_without(double noise, int budget, bool hasCheapModel)
    {
        var watch = Watch("auto", new(Cube, noise, hasCheapModel), budget);

        Assert.InRange(watch.Busy, 0.9, 1 + 1e-9);
        Assert.Contains(hasCheapModel ? "correct it" : "search", watch.Trial.Traces.Select(row => row.Cells[0].Text));
        Assert.InRange(Bowl.Height(Cube, watch.Trial.Recommendation), 0, 0.03);
    }

    [Theory]
    [InlineData("random", 0)]
    [InlineData("tpe", 0)]
    [InlineData("tpe", 0.05)]
    [InlineData("rre", 0.05)]
    [InlineData("turbo", 0.05)]
    [InlineData("smac", 0)]
    [InlineData("gp-bo", 0)]
    [InlineData("gp-bo", 0.05)]
    public void On_a_small_lattice_no_point_is_in_flight_twice(string id, double noise) =>
        Assert.All(Watch(id, new(NoisyFunction.Integers(2, 6), noise), 32).Gaps, gap => Assert.True(gap > 0));

    [Theory]
    [InlineData("tpe")]
    [InlineData("gp-bo")]
    public void A_method_that_sees_the_pending_points_keeps_further_from_them(string id)
    {
        double MedianGap(bool sees) => Enumerable.Range(0, 4)
            .SelectMany(seed => Watch(id, new(Cube, 0), 36, seed, sees).Gaps.Skip(16)).Order().ElementAt(40);

        Assert.InRange(MedianGap(sees: true), 1.1 * MedianGap(sees: false), 1);
    }

    [Theory, Long]
    [InlineData("tpe", 0.05)]
    [InlineData("rre", 0)]
    [InlineData("gp-bo", 0)]
    [InlineData("auto", 0.05)]
    public void Eight_slots_and_twice_the_budget_do_as_well_as_one_slot(string id, double noise)
    {
        var bowl = new Bowl(Cube, noise);
        double Loss(int budget, int slots) => Enumerable.Range(0, 8).Average(seed =>
            Bowl.Height(Cube, Trial.Run(bowl, BuiltIn.Optimiser(id), budget, seed, slots).Recommendation));

        Assert.InRange(Loss(48, Slots), 0, Loss(24, 1));
    }

    [Theory]
    [InlineData("gp-bo")]
    [InlineData("auto")]
    public void Asked_in_whole_batches_it_searches_alike_whatever_the_number_of_slots(string id)
    {
        IEnumerable<double> Asked(int slots) => Trial
            .Run(new Bowl(Cube, 0.05), context => BuiltIn.Optimiser(id)(context with { Parallel = slots }), 24)
            .Evaluations.SelectMany(one => one.X);

        Assert.Equal(Asked(1), Asked(Slots));
    }

    private static Watched Watch(string id, Bowl bowl, int budget, int seed = 0, bool sees = true)
    {
        List<double> gaps = [];
        var trial = Trial.Run(
            bowl, context => new Watcher((IParallelOptimiser)BuiltIn.Optimiser(id)(context), gaps, sees), budget, seed, Slots);

        // Up to the start of the last replication; after that there is nothing left to fill a slot with.
        var spans = trial.Evaluations.Select(one => (
            End: one.ElapsedSeconds!.Value,
            Length: Bowl.Duration(Point.Of(one.X), (double)bowl.Info.Fidelities[one.Fidelity].Cost))).ToList();
        var last = spans.Max(span => span.End - span.Length);
        return new(trial, spans.Sum(span => Math.Min(span.End, last) - (span.End - span.Length)) / (Slots * last), gaps);
    }

    /// <param name="Trial">The run.</param>
    /// <param name="Busy">The share of the slots' time that was used.</param>
    /// <param name="Gaps">The distance from each request to the nearest that was pending.</param>
    private sealed record Watched(Trial Trial, double Busy, List<double> Gaps);

    private sealed class Watcher(IParallelOptimiser inner, List<double> gaps, bool sees) : IParallelOptimiser
    {
        public IReadOnlyList<Request> Ask() => inner.Ask();

        public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
        {
            var batch = inner.AskAhead(sees ? pending : []);
            gaps.AddRange(batch.Select(request => pending.Select(other => Distance(request, other)).DefaultIfEmpty(1).Min()));
            return batch;
        }

        public void Tell(IReadOnlyList<Observation> observations) => inner.Tell(observations);

        public Point? Recommend() => inner.Recommend();

        private static double Distance(Request a, Request b) =>
            Math.Sqrt(a.Point.Zip(b.Point, (u, v) => (u - v) * (u - v)).Sum());
    }

    private sealed class Bowl(Space space, double noise, bool hasCheapModel = false) : IProblem, ITimed
    {
        public ProblemInfo Info { get; } = new(space)
        {
            Fidelities = [.. new Fidelity[] { new("high", 1) { IsDeterministic = noise == 0 }, new("low", 0.001m) }
                .Take(hasCheapModel ? 2 : 1)],
            Assessment = new() { Checkpoints = 1 },
        };

        public static double Height(Space space, Point point, double centre = 0.3) =>
            space.ToUnit(point).Sum(u => (u - centre) * (u - centre));

        public static double Duration(Point point, double cost) => cost * (0.5 + (point.Sum() * 997 % 1));

        public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration(point, (double)fidelity.Cost);

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            fidelity.Cost < 1 ? Height(space, point, 0.35) : Height(space, point) + (noise * streams["noise"].NextNormal());
    }
}
