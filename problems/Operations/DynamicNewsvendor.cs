using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Operations;

internal sealed record DynamicNewsvendorOptions
{
    [Description("The customers of a day.")]
    [Range(1, 1000)]
    public int Customers { get; init; } = 30;

    [Description("How much dearer each product is than the one before. With 0 the profit has no noise.")]
    [Range(-1.0, 100.0)]
    public double PriceStep { get; init; }
}

/// <summary>
/// SimOpt's DYNAMNEWS-1, after Mahajan and van Ryzin (2001): customers come one by one, and each buys the product of greatest
/// utility among those still in stock. As in SimOpt, nobody declines to buy, and a fraction of a unit is sold as a whole one.
/// </summary>
[Problem(Id, "1.0", "Stock ten products for customers who substitute one for another (SimOpt's DYNAMNEWS-1).")]
internal sealed class DynamicNewsvendor : IProblem
{
    private const string Id = "dynamic-newsvendor";
    private const int Products = 10;
    private const double FirstPrice = 9, UnitCost = 5, FirstUtility = 6;

    // The greatest of utilities with standard Gumbel noise falls on each product in proportion to the exponential of its mean
    // utility (the multinomial logit), so one uniform number makes a customer's choice.
    private static readonly double[] Attractions =
        [.. Enumerable.Range(0, Products).Select(product => PortableMath.Exp(FirstUtility + product))];

    private readonly DynamicNewsvendorOptions options;

    public DynamicNewsvendor(ProblemContext context, DynamicNewsvendorOptions options)
    {
        this.options = options;
        Info = new(Statement.Cube("stock", Products, 0, 10, start: 3))
        {
            Goal = Goal.Maximise,
            Group = "inventory",
            Fidelities = [Fidelity.High with { IsDeterministic = options.PriceStep == 0 }],
            DefaultBudget = Statement.Budget,
            Assessment = Statement.AssessedBy(1000),
            Anchors = Statement.FrozenAnchors(Id, context, options == new DynamicNewsvendorOptions()),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (choices, revenue) = (streams["choices"], 0.0);
        Span<double> stock = stackalloc double[Products];
        point.Span.CopyTo(stock);
        for (var customer = 0; customer < options.Customers && Choose(stock, choices.NextDouble()) is { } product; customer++)
        {
            stock[product]--;
            revenue += FirstPrice + (options.PriceStep * product);
        }

        return revenue - (UnitCost * PortableMath.Sum(point.Span));
    }

    /// <summary>The product that a customer buys; null if all are sold out.</summary>
    private static int? Choose(ReadOnlySpan<double> stock, double uniform)
    {
        var total = 0.0;
        for (var product = 0; product < Products; product++)
        {
            total += stock[product] > 0 ? Attractions[product] : 0;
        }

        int? chosen = null;
        for (var (product, rest) = (Products - 1, uniform * total); product >= 0 && rest > 0; product--)
        {
            if (stock[product] > 0)
            {
                (chosen, rest) = (product, rest - Attractions[product]);
            }
        }

        return chosen;
    }
}
