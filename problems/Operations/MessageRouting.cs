using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record MessageRoutingOptions
{
    [Description("The messages of one replication.")]
    [Range(1, 1_000_000)]
    public int Messages { get; init; } = 1000;

    [Description("Messages that arrive in a unit of time.")]
    [Range(0.01, 100.0)]
    public double ArrivalRate { get; init; } = 1;
}

/// <summary>
/// SimOpt's NETWORK-1, after Barton and Meckesheimer (2006): each message goes at random to one of ten networks, which are queues
/// with a single server. The slower a network, the lower its fee. The objective is the total cost of fees and of time.
/// </summary>
[Problem(Id, "1.0", "Share messages among ten queueing networks at least cost (SimOpt's NETWORK-1).", HasInstances = true)]
internal sealed class MessageRouting : IProblem
{
    private const string Id = "message-routing";
    private const int Networks = 10;
    private const double TimeCost = 0.005, TransitHalfWidth = 0.5;

    private readonly int messages;
    private readonly double meanGap;
    private readonly (double ModalTransit, double Fee)[] networks;

    public MessageRouting(ProblemContext context, MessageRoutingOptions options)
    {
        var hidden = new HiddenFactors(context);
        (messages, meanGap) = (options.Messages, 1 / options.ArrivalRate);
        networks =
            [.. Enumerable.Range(1, Networks).Select(number => hidden.Redrawn(number, 1, 8)).Select(mode => (mode, 0.1 / mode))];
        Info = new(Statement.Cube("weight", Networks, 0.001, 1, start: 0.1))
        {
            Group = "queueing",
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(200),
            Anchors = Statement.FrozenAnchors(Id, context, options == new MessageRoutingOptions()),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (arrivals, routes, transits) = (streams["arrivals"], streams["routes"], streams["transits"]);
        var routing = new DiscreteDistribution(point.Span);
        Span<double> freeAt = stackalloc double[Networks];
        var (now, cost) = (0.0, 0.0);
        for (var message = 0; message < messages; message++)
        {
            now += arrivals.Exponential(meanGap);
            var network = routing.Sample(routes);
            var (mode, fee) = networks[network];

            // The difference of two uniform numbers is triangular, and needs neither a root nor a branch.
            var transit = mode + (TransitHalfWidth * (transits.NextDouble() - transits.NextDouble()));
            freeAt[network] = Math.Max(now, freeAt[network]) + transit;
            cost += fee + (TimeCost * (freeAt[network] - now));
        }

        return cost;
    }
}
