namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>The chances with which one risk group enters intensive care, and with which it leaves each state there.</summary>
internal readonly struct Chances
{
    /// <summary>
    /// No point gives an infected person a greater chance of reaching intensive care: 0.15 (0.13 + 0.87 x 0.15).
    /// </summary>
    public const double GreatestEntry = 0.0391;

    public readonly double DirectToIntensive, DirectToVentilation, NormalToIntensive, NormalToVentilation;
    public readonly double IntensiveToVentilation, IntensiveToDeath, VentilationToRecovery, RecoveryToDeath, RecoveryToHealthy;

    public Chances(Parameters x, double risk)
    {
        // Each state's weights sum to 1 until risk multiplies the weight of death.
        double Total(double death) => 1 - death + (death * risk);

        var normal = x.ShareInfectedToHospital * (1 - x.ShareHospitalToIntensive - x.ShareHospitalToVentilation);
        DirectToIntensive = x.ShareInfectedToHospital * x.ShareHospitalToIntensive;
        DirectToVentilation = x.ShareInfectedToHospital * x.ShareHospitalToVentilation;
        NormalToIntensive = normal * x.ShareNormalToIntensive / Total(x.ShareNormalToDeath);
        NormalToVentilation = normal * x.ShareNormalToVentilation / Total(x.ShareNormalToDeath);
        IntensiveToVentilation = x.ShareIntensiveToVentilation / Total(x.ShareIntensiveToDeath);
        IntensiveToDeath = x.ShareIntensiveToDeath * risk / Total(x.ShareIntensiveToDeath);
        VentilationToRecovery = x.ShareVentilationToRecovery / Total(1 - x.ShareVentilationToRecovery);
        RecoveryToDeath = x.ShareRecoveryToDeath * risk / Total(x.ShareRecoveryToDeath);
        RecoveryToHealthy = x.ShareRecoveryToHealthy / Total(x.ShareRecoveryToDeath);
    }

    public double ToIntensive => DirectToIntensive + NormalToIntensive;

    public double ToVentilation => DirectToVentilation + NormalToVentilation;
}

/// <summary>What one point means for a district's patients. It is worked out again only when the point changes.</summary>
internal sealed class Pathways
{
    private readonly RiskGroup[] groups;
    private Point? current;

    public Pathways(District district, Point point)
    {
        (groups, Chances) = (district.Groups, new Chances[district.Groups.Length]);
        MoveTo(point);
    }

    public Parameters Parameters { get; private set; }

    /// <summary>One entry for each of <see cref="District.Groups"/>.</summary>
    public Chances[] Chances { get; }

    public StayFactor Stay { get; } = new();

    public void MoveTo(Point point)
    {
        if (point == current)
        {
            return;
        }

        Parameters = new(point);
        Stay.SetShape(Parameters.GammaShape);
        for (var group = 0; group < groups.Length; group++)
        {
            Chances[group] = new(Parameters, Parameters.Risk(groups[group]));
        }

        current = point;
    }
}
