namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>The 29 parameters of BaBSim.Hospital, with the bounds of the GECCO 2021 industrial challenge.</summary>
internal readonly struct Parameters(Point point)
{
    private static readonly (string Name, double Min, double Max, double Default)[] Table =
    [
        ("daysInfectedToHospital", 6, 14, 9.5),
        ("daysNormalToHealthy", 7, 13, 10),
        ("daysNormalToIntensive", 3, 7, 5),
        ("daysNormalToVentilation", 3, 9, 3.63),
        ("daysNormalToDeath", 3, 7, 5),
        ("daysIntensiveToAftercare", 5, 9, 7),
        ("daysIntensiveToVentilation", 3, 5, 4),
        ("daysIntensiveToDeath", 3, 7, 5),
        ("daysVentilationToRecovery", 25, 35, 30),
        ("daysVentilationToDeath", 17, 25, 20),
        ("daysRecoveryToAftercare", 2, 5, 3),
        ("daysRecoveryToDeath", 1, 7, 4),
        ("gammaShape", 0.25, 2, 1),
        ("shareInfectedToHospital", 0.05, 0.15, 0.1),
        ("shareHospitalToIntensive", 0.07, 0.11, 0.09),
        ("shareHospitalToVentilation", 0.005, 0.02, 0.01),
        ("shareNormalToIntensive", 0.07, 0.13, 0.1),
        ("shareNormalToVentilation", 0.0001, 0.002, 0.001),
        ("shareNormalToDeath", 0.08, 0.12, 0.1),
        ("shareIntensiveToVentilation", 0.25, 0.35, 0.3),
        ("shareIntensiveToDeath", 0.08, 0.12, 0.1),
        ("shareVentilationToRecovery", 0.5, 0.9, 0.7),
        ("shareRecoveryToDeath", 1e-6, 0.01, 1e-5),
        ("daysAftercareToHealthy", 2, 4, 3),
        ("riskScale", 1e-6, 1.1, 0.02048948),
        ("riskGrowthPerYear", 1e-6, 0.0625, 0.01),
        ("riskMale", 1, 2, 1.5),
        ("daysRecoveryToHealthy", 2, 5, 3),
        ("shareRecoveryToHealthy", 0.5, 0.75, 0.67),
    ];

    public static Space Space { get; } = new(
        Table.Select(row => Variable.Continuous(row.Name, row.Min, row.Max)),
        start: [.. Table.Select(row => row.Default)]);

    public double DaysInfectedToHospital => point[0];
    public double DaysNormalToIntensive => point[2];
    public double DaysNormalToVentilation => point[3];
    public double DaysIntensiveToAftercare => point[5];
    public double DaysIntensiveToVentilation => point[6];
    public double DaysIntensiveToDeath => point[7];
    public double DaysVentilationToRecovery => point[8];
    public double DaysVentilationToDeath => point[9];
    public double DaysRecoveryToAftercare => point[10];
    public double DaysRecoveryToDeath => point[11];
    public double GammaShape => point[12];
    public double ShareInfectedToHospital => point[13];
    public double ShareHospitalToIntensive => point[14];
    public double ShareHospitalToVentilation => point[15];
    public double ShareNormalToIntensive => point[16];
    public double ShareNormalToVentilation => point[17];
    public double ShareNormalToDeath => point[18];
    public double ShareIntensiveToVentilation => point[19];
    public double ShareIntensiveToDeath => point[20];
    public double ShareVentilationToRecovery => point[21];
    public double ShareRecoveryToDeath => point[22];
    public double RiskScale => point[24];
    public double RiskGrowthPerYear => point[25];
    public double RiskMale => point[26];
    public double DaysRecoveryToHealthy => point[27];
    public double ShareRecoveryToHealthy => point[28];

    /// <summary>The factor on every weight of death for one group of patients.</summary>
    public double Risk(RiskGroup group) =>
        Math.Clamp(RiskScale * PortableMath.Exp(RiskGrowthPerYear * group.Age) * (group.IsMale ? RiskMale : 1), 2.22e-6, 1e6);
}
