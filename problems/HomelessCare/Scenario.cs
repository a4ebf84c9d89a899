namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>One value of the uncertain inputs: factors on the arrival rates and on the length of stays in homes.</summary>
internal readonly record struct Scenario(double Arrivals, double Stays)
{
    // The five-point Gauss-Hermite rule for a standard normal variable.
    private static readonly (double Z, double Weight)[] Rule =
    [
        (-2.856970013872806, 0.011257411327721), (-1.355626179974266, 0.222075922005613), (0, 8.0 / 15),
        (1.355626179974266, 0.222075922005613), (2.856970013872806, 0.011257411327721),
    ];

    public static Scenario Draw(CareOptions options, RandomStream random) =>
        new(Factor(options.ArrivalCv, random.Normal(0, 1)), Factor(options.StayCv, random.Normal(0, 1)));

    /// <summary>Scenarios whose weighted mean stands for the expectation over the inputs; just one if they are certain.</summary>
    public static (Scenario Scenario, double Weight)[] Quadrature(CareOptions options) =>
    [
        .. from arrivals in Nodes(options.ArrivalCv)
           from stays in Nodes(options.StayCv)
           select (new Scenario(arrivals.Factor, stays.Factor), arrivals.Weight * stays.Weight),
    ];

    private static IEnumerable<(double Factor, double Weight)> Nodes(double cv) =>
        cv == 0 ? [(1, 1)] : Rule.Select(node => (Factor(cv, node.Z), node.Weight));

    private static double Factor(double cv, double z)
    {
        var variance = PortableMath.Log(1 + (cv * cv));
        return PortableMath.Exp((Math.Sqrt(variance) * z) - (variance / 2));
    }
}
