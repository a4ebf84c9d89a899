using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record NewsvendorOptions
{
    [Description("What a unit costs to buy.")]
    [Range(0.0, 1e6)]
    public double PurchasePrice { get; init; } = 5;

    [Description("What a unit sells for.")]
    [Range(0.0, 1e6)]
    public double SalesPrice { get; init; } = 9;

    [Description("What an unsold unit fetches at the end of the day.")]
    [Range(0.0, 1e6)]
    public double SalvagePrice { get; init; } = 1;
}

/// <summary>
/// SimOpt's CNTNEWS-1, after Porteus (1990): a day's profit on one order. Demand has Burr's twelfth distribution, and exceeds x
/// with chance (1 + x²)^-k.
/// </summary>
[Problem(Id, "1.0", "Order for one day's uncertain demand (SimOpt's CNTNEWS-1).", HasInstances = true)]
internal sealed class Newsvendor : IProblem, IExactMean
{
    private const string Id = "newsvendor";
    private const int Panels = 256;

    private readonly NewsvendorOptions prices;
    private readonly double burrK;

    public Newsvendor(ProblemContext context, NewsvendorOptions options)
    {
        (prices, burrK) = (options, new HiddenFactors(context).Redrawn(20, min: 2, max: 10));
        Info = new(new([Variable.Continuous("orderQuantity", 0, 2)], start: [0]))
        {
            Goal = Goal.Maximise,
            Group = "inventory",
            DefaultBudget = Statement.Budget,
            Anchors = Statement.FrozenAnchors(Id, context, options == new NewsvendorOptions()),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        // ln(1 + demand²) is exponential with rate k.
        var demand = Math.Sqrt(PortableMath.Exp(streams["demand"].Exponential(1 / burrK)) - 1);
        return Profit(point[0], sold: Math.Min(demand, point[0]));
    }

    /// <summary>Mean sales are the integral, up to the order, of the chance of more demand. This is Simpson's rule.</summary>
    public Outcome Mean(Point point)
    {
        var (width, sum) = (point[0] / Panels, 0.0);
        for (var panel = 0; panel < Panels; panel++)
        {
            sum += ChanceAbove(panel * width) + (4 * ChanceAbove((panel + 0.5) * width)) + ChanceAbove((panel + 1) * width);
        }

        return Profit(point[0], sold: sum * width / 6);
    }

    private double ChanceAbove(double demand) => PortableMath.Pow(1 + (demand * demand), -burrK);

    private double Profit(double ordered, double sold) =>
        (prices.SalesPrice * sold) + (prices.SalvagePrice * (ordered - sold)) - (prices.PurchasePrice * ordered);
}
