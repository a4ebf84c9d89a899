namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The options after scaling, and the plans that they allow. The variables are a building step for each year, then the beds
/// opened or closed in each year, which turns the shape constraints of Burgess (2024) into bounds.
/// </summary>
internal sealed class County
{
    public County(CareOptions options)
    {
        Options = options;
        (People, Homes, Beds) = (Scaled(options.People), Scaled(options.Homes), Scaled(options.Beds));
        var years = Enumerable.Range(1, options.BuildYears).ToList();
        Variable[] variables =
        [
            .. years.Select(year => Lots($"buildStep{year}", options.HomeCost * (options.BuildYears - year + 1))),
            .. years.Select(year => Lots(year <= options.PeakYear ? $"open{year}" : $"close{year}", options.BedCost)),
        ];
        double[] netOpenings = [.. years.Select(_ => 0.0), .. years.Select(Direction)];
        Space = new(
            variables,
            [.. years.Select(SpendingLimit), LinearConstraint.AtLeast("closures within openings", netOpenings, 0)],
            Point.Of(new double[variables.Length]));
    }

    public CareOptions Options { get; }

    public int People { get; }

    public int Homes { get; }

    public int Beds { get; }

    public int Years => Options.BuildYears + Options.LaterYears;

    public Space Space { get; }

    /// <summary>The options of another county: its own demand, prices and stock, with the same variables by name.</summary>
    public static CareOptions Hidden(CareOptions options, RandomStream random)
    {
        // Each factor stays clear of 1, so that no county resembles the standard one.
        double Factor(double least, double most) => PortableMath.Pow(random.NextDouble(least, most), (2 * random.NextInt(2)) - 1);
        var dearer = Factor(1.25, 1.6);
        return options with
        {
            People = (int)Math.Min(options.People * Factor(1.1, 1.3), int.MaxValue),
            Arrivals = options.Arrivals * Factor(1.1, 1.4),
            LaterArrivals = options.LaterArrivals * Factor(1.1, 1.4),
            HomeCost = options.HomeCost * dearer,
            ShelterWeight = Math.Min(1, options.ShelterWeight * Factor(1.3, 2)),
        };
    }

    public double ArrivalsPerDay(int year) =>
        Options.Scale * (year <= Options.BuildYears ? Options.Arrivals : Options.LaterArrivals);

    /// <summary>1 for a year in which beds open, and -1 for one in which they close.</summary>
    public double Direction(int year) => year <= Options.PeakYear ? 1 : -1;

    public Plan PlanOf(ReadOnlySpan<double> x)
    {
        var (homes, beds) = (new double[Years + 1], new double[Years + 1]);
        (homes[0], beds[0]) = (Homes, Beds);
        double building = 0, opened = 0;
        for (var year = 1; year <= Years; year++)
        {
            var changes = year <= Options.BuildYears;
            building = changes ? building + x[year - 1] : 0;
            opened += changes ? Direction(year) * x[Options.BuildYears + year - 1] : 0;
            homes[year] = homes[year - 1] + (Options.Lot * building);
            beds[year] = Math.Max(0, Beds + (Options.Lot * opened));
        }

        return new(homes, beds);
    }

    private int Scaled(int count) => (int)Math.Round(count * Options.Scale, MidpointRounding.AwayFromZero);

    private Variable Lots(string name, double price) => Variable.Integer(name, 0, (long)Options.Affordable(price));

    private LinearConstraint SpendingLimit(int lastYear)
    {
        var years = Enumerable.Range(1, Options.BuildYears).ToList();
        var homes = years.Select(year => Options.HomeCost * Math.Max(0, lastYear - year + 1));
        var beds = years.Select(year => year <= lastYear ? Direction(year) * Options.BedCost : 0);
        return LinearConstraint.AtMost(
            $"money by year {lastYear}", homes.Concat(beds).Select(price => price * Options.Lot), Options.Money * Options.Scale);
    }
}
