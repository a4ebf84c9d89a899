namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>CMA-ES's weights and learning rates for a population. The worse half's weights are negative.</summary>
internal sealed class Strategy
{
    public Strategy(int d, int population)
    {
        (Population, Parents) = (population, population / 2);
        double[] raw = [.. Enumerable.Range(1, population).Select(rank => PortableMath.Log((population + 1) / (2.0 * rank)))];
        var (better, worse) = (raw[..Parents], raw[Parents..]);
        var mass = Mass = MassOf(better);
        RankOneRate = 2 / (((d + 1.3) * (d + 1.3)) + mass);
        RankMuRate = Math.Min(1 - RankOneRate - 1e-8, 2 * (mass - 2 + (1 / mass)) / (((d + 2.0) * (d + 2)) + mass));
        StepPathRate = (mass + 2) / (d + mass + 5);
        Damping = 1 + StepPathRate + (2 * Math.Max(0, Math.Sqrt((mass - 1) / (d + 1)) - 1));
        ShapePathRate = (4 + (mass / d)) / (d + 4 + (2 * mass / d));
        ExpectedNorm = Math.Sqrt(d) * (1 - (1.0 / (4 * d)) + (1 / (21.0 * d * d)));

        var keepsDefinite = (1 - RankOneRate - RankMuRate) / (d * RankMuRate);
        var negativeSum = Math.Min(Math.Min(1 + (RankOneRate / RankMuRate), 1 + (2 * MassOf(worse) / (mass + 2))), keepsDefinite);
        Weights = [.. better.Times(1 / better.Sum()), .. worse.Times(-negativeSum / worse.Sum())];
    }

    /// <summary>λ.</summary>
    public int Population { get; }

    /// <summary>μ.</summary>
    public int Parents { get; }

    /// <summary>By rank, best first.</summary>
    public double[] Weights { get; }

    /// <summary>μ_eff.</summary>
    public double Mass { get; }

    /// <summary>c_1.</summary>
    public double RankOneRate { get; }

    /// <summary>c_μ.</summary>
    public double RankMuRate { get; }

    /// <summary>c_σ.</summary>
    public double StepPathRate { get; }

    /// <summary>d_σ.</summary>
    public double Damping { get; }

    /// <summary>c_c.</summary>
    public double ShapePathRate { get; }

    /// <summary>The mean length of a standard normal vector.</summary>
    public double ExpectedNorm { get; }

    public static int DefaultPopulation(int d) => 4 + (int)(3 * PortableMath.Log(d));

    private static double MassOf(double[] weights) => weights.Sum() * weights.Sum() / Vectors.Dot(weights, weights);
}
