using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record ContinuousInventoryOptions
{
    [Description("The mean of a period's exponential demand.")]
    [Range(1.0, 1000.0)]
    public double MeanDemand { get; init; } = 100;

    [Description("The mean of an order's Poisson lead time, in periods.")]
    [Range(0.0, 50.0)]
    public double MeanLeadTime { get; init; } = 6;

    [Description("The cost of each unit of demand that is not met from stock.")]
    [Range(0.0, 1e6)]
    public double BackorderCost { get; init; } = 4;

    [Description("The fixed cost of placing an order.")]
    [Range(0.0, 1e6)]
    public double OrderCost { get; init; } = 36;
}

/// <summary>
/// SimOpt's SSCONT-1, after Kleijnen et al. (2008): an (s, S) policy with backlogging, where orders may overtake each other.
/// The objective is the mean cost of a period after the warm-up.
/// </summary>
[Problem(Id, "1.0", "Choose an (s, S) stock policy under random lead times (SimOpt's SSCONT-1).", HasInstances = true)]
internal sealed class ContinuousInventory : IProblem
{
    private const string Id = "continuous-inventory";
    private const int WarmUp = 20, Measured = 100, Periods = WarmUp + Measured;
    private const double HoldingCost = 1, UnitCost = 2;

    private readonly double meanDemand, backorderCost, orderCost;
    private readonly DiscreteDistribution leadTime;

    public ContinuousInventory(ProblemContext context, ContinuousInventoryOptions options)
    {
        var hidden = new HiddenFactors(context);
        meanDemand = hidden.Scaled(options.MeanDemand, ratio: 1.5);
        leadTime = DiscreteDistribution.Poisson(hidden.Scaled(options.MeanLeadTime, ratio: 1.5));
        (backorderCost, orderCost) = (hidden.Scaled(options.BackorderCost, ratio: 2), hidden.Scaled(options.OrderCost, ratio: 2));
        string[] names = ["reorderPoint", "orderGap"];
        Info = new(new(names.Select(name => Variable.Continuous(name, 0, 2000)), start: [600, 600]))
        {
            Group = "inventory",
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(1000),
            Anchors = Statement.FrozenAnchors(Id, context, options == new ContinuousInventoryOptions()),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (reorderPoint, orderUpTo) = (point[0], point[0] + point[1]);
        var (demands, leadTimes) = (streams["demand"], streams["lead times"]);

        // The last place takes whatever is due after the end.
        Span<double> due = stackalloc double[Periods + 1];
        var (stock, position, cost) = (reorderPoint, reorderPoint, 0.0);
        for (var period = 0; period < Periods; period++)
        {
            var demand = demands.Exponential(meanDemand);
            stock += due[period];
            var unmet = Math.Max(demand - Math.Max(stock, 0), 0);
            (stock, position) = (stock - demand, position - demand);
            var periodCost = (backorderCost * unmet) + (HoldingCost * Math.Max(stock, 0));
            if (position < reorderPoint)
            {
                var order = orderUpTo - position;
                due[Math.Min(period + 1 + leadTime.Sample(leadTimes), Periods)] += order;
                (position, periodCost) = (orderUpTo, periodCost + orderCost + (UnitCost * order));
            }

            cost += period < WarmUp ? 0 : periodCost;
        }

        return cost / Measured;
    }
}
