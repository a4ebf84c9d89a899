using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record IronOreOptions
{
    [Description("The standard deviation of a day's change in the price.")]
    [Range(0.0, 100.0)]
    public double PriceSd { get; init; } = 7.5;

    [Description("What a unit costs to produce.")]
    [Range(0.0, 1e6)]
    public double ProductionCost { get; init; } = 100;

    [Description("What a unit in stock costs a day.")]
    [Range(0.0, 1e6)]
    public double HoldingCost { get; init; } = 1;
}

/// <summary>
/// SimOpt's IRONORECONT-1: a mine starts, stops and sells at three chosen prices, while the market price makes a random walk that
/// reverts to its mean. The objective is a year's profit, in which stock left at the end counts for nothing.
/// </summary>
[Problem(Id, "1.0", "Choose the prices at which a mine starts, stops and sells (SimOpt's IRONORECONT-1).", HasInstances = true)]
internal sealed class IronOre : IProblem
{
    private const string Id = "iron-ore";
    private const double MeanPrice = 100, MaxPrice = 200;

    // SimOpt's year has 365 days, but the first only sets the price.
    private const int TradingDays = 364;

    // The limit keeps the stock below SimOpt's capacity of 10,000, which therefore plays no part.
    private const double DailyOutput = 100, StockLimit = 7000;

    private readonly double priceSd, productionCost, holdingCost;

    public IronOre(ProblemContext context, IronOreOptions options)
    {
        var hidden = new HiddenFactors(context);
        priceSd = hidden.Scaled(options.PriceSd, ratio: 1.3);
        productionCost = hidden.Scaled(options.ProductionCost, ratio: 1.15);
        holdingCost = hidden.Scaled(options.HoldingCost, ratio: 2);
        string[] names = ["startPrice", "stopPrice", "sellPrice"];
        Info = new(new(names.Select(name => Variable.Continuous(name, 0, 300)), start: [80, 40, 100]))
        {
            Goal = Goal.Maximise,
            Group = "inventory",
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(5000),
            Anchors = Statement.FrozenAnchors(Id, context, options == new IronOreOptions()),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (startPrice, stopPrice, sellPrice, market) = (point[0], point[1], point[2], streams["price"]);
        var (price, stock, profit, isProducing) = (MeanPrice, 0.0, 0.0, false);
        for (var day = 0; day < TradingDays; day++)
        {
            var shock = market.Normal(0, priceSd);
            var pull = Math.CopySign(Math.Sqrt(Math.Sqrt(Math.Abs(MeanPrice - price))), MeanPrice - price);
            price = Math.Clamp(price + shock + pull, 0, MaxPrice);
            isProducing = stock < StockLimit && price >= (isProducing ? stopPrice : startPrice);
            if (isProducing)
            {
                (stock, profit) = (stock + DailyOutput, profit - (DailyOutput * productionCost));
            }

            if (price >= sellPrice)
            {
                (stock, profit) = (0, profit + (stock * price));
            }

            profit -= stock * holdingCost;
        }

        return profit;
    }
}
