namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>The cost of a plan: a least-squares fit to the eight rows of Table 1 in Kropp, Carlson and Jucker.</summary>
internal sealed class YearlyCost(ClinicOptions options)
{
    public const double Fixed = 789_914;

    private const double AssistantOverhead = 7_273;

    private readonly double[] rates =
    [
        options.PhysicianCost,
        AssistantOverhead + (options.AssistantSalary ?? SalaryAt(options.Skill)),
        options.NurseCost,
        options.PracticalNurseCost,
        options.RoomCost,
    ];

    /// <summary>What one more of each variable costs.</summary>
    public IReadOnlyList<double> Rates => rates;

    public double Of(Point point)
    {
        var cost = Fixed;
        for (var j = 0; j < rates.Length; j++)
        {
            cost += rates[j] * point[j];
        }

        return cost;
    }

    private static double SalaryAt(Skill skill) => skill switch
    {
        Skill.High => 25_000,
        Skill.Medium => 19_500,
        _ => 13_500,
    };
}
