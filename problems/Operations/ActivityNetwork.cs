namespace ExpensiveOptBench.Problems.Operations;

/// <summary>
/// SimOpt's SAN-1, after Avramidis and Wilson (1996). Each arc is a task of exponential duration, whose mean is chosen at a cost
/// of its reciprocal. The objective is the longest path from the first node to the last, plus those costs.
/// </summary>
[Problem(Id, "1.0", "Trade a project's length against the cost of quicker tasks (SimOpt's SAN-1).", HasInstances = true)]
internal sealed class ActivityNetwork : IProblem
{
    private const string Id = "activity-network";
    private const int Nodes = 9;

    // Every arc into a node comes before any arc out of it, so one pass finds the longest path.
    private static readonly (int From, int To)[] Arcs =
        [(1, 2), (1, 3), (2, 3), (2, 4), (2, 6), (3, 6), (4, 5), (4, 7), (5, 6), (5, 8), (6, 9), (7, 8), (8, 9)];

    private readonly double[] arcCosts;

    public ActivityNetwork(ProblemContext context)
    {
        var hidden = new HiddenFactors(context);
        arcCosts = [.. Arcs.Select(_ => hidden.Scaled(1, ratio: 5))];
        Info = new(Statement.Cube("mean", Arcs.Length, 0.01, 10, start: 8))
        {
            Group = "scheduling",
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(2000),
            Anchors = Statement.FrozenAnchors(Id, context),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (durations, cost) = (streams["durations"], 0.0);
        Span<double> reached = stackalloc double[Nodes + 1];
        for (var arc = 0; arc < Arcs.Length; arc++)
        {
            var (from, to) = Arcs[arc];
            reached[to] = Math.Max(reached[to], reached[from] + durations.Exponential(point[arc]));
            cost += arcCosts[arc] / point[arc];
        }

        return reached[Nodes] + cost;
    }
}
