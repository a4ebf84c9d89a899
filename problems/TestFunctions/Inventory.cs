namespace ExpensiveOptBench.Problems.TestFunctions;

/// <summary>The (s, S) inventory of Koenig and Law (1985): at or below s, order up to S, which is s plus the gap.</summary>
[Problem(
    "inventory",
    "1.0",
    "Choose an (s, S) stock policy under Poisson demand; the least mean cost is 106.168.",
    HasInstances = true)]
internal sealed class Inventory : IProblem, IExactMean
{
    private const int Periods = 30;
    private const double UnitCost = 3, HoldingCost = 1;

    private readonly double meanDemand = 25, orderCost = 32, backlogCost = 5;
    private readonly DiscreteDistribution demand;

    public Inventory(ProblemContext context)
    {
        if (context.Instance != 0)
        {
            var random = new RandomStream(context.Instance);
            meanDemand = random.NextInt(2) == 0 ? random.NextDouble(8, 14) : random.NextDouble(40, 60);
            (orderCost, backlogCost) = (random.NextDouble(20, 80), random.NextDouble(4, 10));
        }

        demand = DiscreteDistribution.Poisson(meanDemand);
        Info = new(new([Variable.Integer("reorderPoint", 1, 100), Variable.Integer("orderGap", 1, 100)]))
        {
            DefaultBudget = 5000,
            Anchors = FrozenAnchors.Of("inventory", context),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (reorderPoint, target, random) = ((int)point[0], (int)(point[0] + point[1]), streams["demand"]);
        var (stock, cost) = (target, 0.0);
        for (var period = 0; period < Periods; period++)
        {
            if (stock <= reorderPoint)
            {
                (stock, cost) = (target, cost + CostOfOrdering(target - stock));
            }

            stock -= demand.Sample(random);
            cost += CostOfKeeping(stock);
        }

        return cost / Periods;
    }

    /// <summary>Carries forward the distribution of the units sold since the last order.</summary>
    public Outcome Mean(Point point)
    {
        var (gap, target, chances) = ((int)point[1], (int)(point[0] + point[1]), DemandChances());
        var (sold, next, cost) = (new double[gap + chances.Length], new double[gap + chances.Length], 0.0);
        sold[0] = 1;
        for (var period = 0; period < Periods; period++)
        {
            for (var units = gap; units < sold.Length; units++)
            {
                cost += sold[units] * CostOfOrdering(units);
                sold[0] += sold[units];
            }

            Array.Clear(next);
            for (var units = 0; units < gap; units++)
            {
                for (var more = 0; more < chances.Length; more++)
                {
                    next[units + more] += sold[units] * chances[more];
                }
            }

            (sold, next) = (next, sold);
            for (var units = 0; units < sold.Length; units++)
            {
                cost += sold[units] * CostOfKeeping(target - units);
            }
        }

        return cost / Periods;
    }

    private double CostOfOrdering(int units) => orderCost + (UnitCost * units);

    private double CostOfKeeping(int stock) => (HoldingCost * Math.Max(stock, 0)) + (backlogCost * Math.Max(-stock, 0));

    private double[] DemandChances()
    {
        var chances = new double[(int)(meanDemand + (10 * Math.Sqrt(meanDemand)))];
        chances[0] = PortableMath.Exp(-meanDemand);
        for (var units = 1; units < chances.Length; units++)
        {
            chances[units] = chances[units - 1] * meanDemand / units;
        }

        return chances;
    }
}
