using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class IndexedOptimiserTests
{
    private static readonly Space Ward = new(
    [
        Variable.Ordinal("beds", 10, 20, 40),
        Variable.Ordinal("level", "low", "mid", "high"),
        Variable.Stepped("cutoff", 0, 1, 0.1).StartingAt(0.3).When("level", "high"),
    ]);

    [Fact]
    public void The_optimiser_sees_plain_indices_and_the_simulator_and_the_journal_see_values()
    {
        var (problem, optimiser) = (new Recorder(new(Ward)), new Scripted(new([2, 2, 7]), new([1, 0, 9]), new([1, 0, 4])));
        var trial = Trial.Run(problem, optimiser.In, budget: 3);

        Assert.Equal(
            [(VariableKind.Integer, 0, 2, 0), (VariableKind.Integer, 0, 2, 0), (VariableKind.Integer, 0, 10, 0)],
            optimiser.Context!.Space.Variables.Select(v => (v.Kind, (int)v.Min, (int)v.Max, v.Choices.Count)));
        Assert.Equal([[40, 2, 0.7], [20, 0, 0.3], [20, 0, 0.3]], problem.Seen);
        Assert.Equal(problem.Seen, trial.Evaluations.Select(one => Point.Of(one.X)));
        Assert.Equal([[2, 2, 7], [1, 0, 9], [1, 0, 4]], optimiser.Told.Select(one => one.Point));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(0.5)]
    public void An_index_that_does_not_exist_ends_the_run(double index)
    {
        using var problem = new ProblemSetup(new Recorder(new(Ward)), "ward", 3);
        var trial = Trial.Attempt(problem, new Scripted(new Request([index, 0, 0])).In);
        Assert.Contains("invalid request: \"beds\" is", trial.End.Error);
        Assert.Empty(trial.Evaluations);
    }

    [Fact]
    public void Results_that_arrive_out_of_order_go_back_to_the_points_that_were_asked_for()
    {
        var optimiser = new Scripted(
            new([0, 0, 1]) { Replications = 2 }, new([0, 0, 2]), new([0, 0, 5]) { FirstReplication = 9 });
        var wrapped = (IParallelOptimiser)new Entrant(optimiser.In).Create(new(new(Ward, 9), new(1)));
        var simulated = Assert.Single(wrapped.AskAhead([]).Select(request => request.Point).Distinct());
        Request InFlight(int n) => new(simulated) { Fidelity = Fidelity.High, FirstReplication = n };
        wrapped.AskAhead([InFlight(0), InFlight(1), InFlight(2), InFlight(9)]);
        Array.ForEach([2, 9, 1, 0], n => wrapped.Tell([new(simulated, Fidelity.High, n, 0)]));

        Assert.Equal([1, 1, 2, 5], optimiser.Pending.Select(request => request.Point[2]));
        Assert.Equal([2, 5, 1, 1], optimiser.Told.Select(one => one.Point[2]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_band_reaches_an_optimiser_as_upper_limits_and_steers_the_default_choice(bool isDeterministic)
    {
        var problem = new Recorder(new(Ward)
        {
            Fidelities = [Fidelity.High with { IsDeterministic = isDeterministic }],
            Outputs = ["served"],
            StochasticConstraints = [StochasticConstraint.AtLeast("served", 15) with { Penalty = 100 }, new("served", 30)],
        });
        var optimiser = new Scripted([.. Enumerable.Range(0, 3).Select(n => new Request([n, 0, 0]) { Replications = 4 })]);
        var trial = Trial.Run(problem, optimiser.In, budget: 12);

        var task = optimiser.Context!.Task;
        bool Keeps(Observation one) => task.StochasticConstraints.All(c => one.Outputs[task.IndexOfOutput(c.Output)] <= c.Limit);
        Assert.Equal([false, true, false], optimiser.Told.DistinctBy(one => one.Point).Select(Keeps));
        Assert.Equal(10 + (5 * 100), optimiser.Told[0].Merit);
        Assert.Equal(20, trial.Recommendation[0]);
        Assert.All(trial.Evaluations, one => Assert.Equal([one.X[0]], one.Outputs));
    }

    [Fact]
    public void A_planning_model_costs_and_limits_the_same_plans_on_indices()
    {
        var model = new PlanningModel(
            [Variable.Continuous("spare", 0, 9)], [3, 1], 5, [LinearConstraint.AtLeast("need", [2, 1], 70)]);
        var task = new SearchTask(new([Variable.Stepped("beds", 20, 60, 5)]), 9) { PlanningModel = model };
        var indexed = new IndexedTask(task).Task.PlanningModel!;

        Assert.Equal([15, 1], indexed.Costs);
        Assert.Equal(65, indexed.FixedCost);
        Assert.Equal([10, 1], indexed.Constraints[0].Coefficients);
        Assert.Equal(30, indexed.Constraints[0].Lower);
    }

    [Fact]
    public void A_trace_shows_the_values_of_its_coordinates()
    {
        List<TraceValue> row = [];
        var optimiser = new Scripted();
        new Entrant(optimiser.In).Create(new(new(Ward, 9), new(1)) { Trace = row.AddRange });
        optimiser.Context!.Trace(
            [new("beds", 2) { IsCoordinate = true }, new("level", 1) { IsCoordinate = true }, new("cutoff", 2)]);
        Assert.Equal([new("beds", 40), new("level", "mid"), new("cutoff", 2)], row);
    }

    private sealed class Recorder(ProblemInfo info) : IProblem
    {
        public ProblemInfo Info => info;

        public List<Point> Seen { get; } = [];

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            Seen.Add(point);
            return new(point[0], [.. info.Outputs.Select(_ => point[0])]);
        }
    }

    private sealed class Scripted(params Request[] batch) : IParallelOptimiser
    {
        public OptimiserContext? Context { get; private set; }

        public List<Observation> Told { get; } = [];

        public IReadOnlyList<Request> Pending { get; private set; } = [];

        public Scripted In(OptimiserContext context)
        {
            Context = context;
            return this;
        }

        public IReadOnlyList<Request> Ask() => AskAhead([]);

        public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending)
        {
            Pending = pending;
            return pending.Count + Told.Count == 0 ? batch : [];
        }

        public void Tell(IReadOnlyList<Observation> observations) => Told.AddRange(observations);
    }
}
