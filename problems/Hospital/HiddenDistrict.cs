namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>Makes other districts: a wave of infections, and the beds that the model fills at a secret point.</summary>
internal static class HiddenDistrict
{
    private const int FirstObservedDay = 29, LastDay = 99;

    private static readonly (double Age, double Share)[] AgeBands =
        [(2, 0.02), (10, 0.07), (25, 0.33), (47, 0.38), (70, 0.13), (90, 0.07)];

    // Reports dip at weekends.
    private static readonly double[] WeekdayFactors = [1, 1.15, 1.25, 1.2, 1.1, 0.7, 0.6];

    public static District Draw(RandomStream random)
    {
        var cases = Cases(random.Fork("cases"));
        var unobserved = new District(cases, [new(FirstObservedDay, 0, 0), new(LastDay, 0, 0)]);
        var flow = new PatientFlow(unobserved);
        flow.Run(new(unobserved, Truth(random.Fork("truth"))), random.Fork("candidates"), random.Fork("fates"));
        var (intensive, ventilated) = (flow.Intensive.Census(), flow.Ventilated.Census());
        return new(cases, intensive.Select((beds, day) => new BedCount(FirstObservedDay + day, beds, ventilated[day])));
    }

    // Over most of the box nearly everyone old dies at once, which would leave the beds empty, so the risk is kept plausible.
    private static Point Truth(RandomStream random) => [.. Parameters.Space.Variables.Select(
        variable => variable.FromUnit(random.NextDouble() * (variable.Name is "riskScale" or "riskGrowthPerYear" ? 0.5 : 1)))];

    private static List<(int Day, RiskGroup Group, int Cases)> Cases(RandomStream random)
    {
        var (floor, peak) = (random.NextDouble(3, 12), random.NextDouble(80, 220));
        var (onset, rise, decline) = (random.NextDouble(35, 65), random.NextDouble(4, 9), random.NextDouble(0, 0.02));
        var weekday = random.NextInt(7);
        var bands = AgeBands.Select(band => (band.Age, Share: band.Share * random.LogNormalWithMean(1, 0.3))).ToList();
        List<(int, RiskGroup, int)> cases = [];
        for (var day = 0; day <= LastDay; day++)
        {
            var wave = peak * PortableMath.Exp(-decline * Math.Max(0, day - onset))
                / (1 + PortableMath.Exp((onset - day) / rise));
            var mean = (floor + wave) * WeekdayFactors[(day + weekday) % 7];
            foreach (var (age, share) in bands)
            {
                cases.Add((day, new(age, IsMale: false), random.Poisson(mean * share / 2)));
                cases.Add((day, new(age, IsMale: true), random.Poisson(mean * share / 2)));
            }
        }

        return cases;
    }
}
