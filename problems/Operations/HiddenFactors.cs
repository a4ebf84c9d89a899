namespace ExpensiveOptBench.Problems.Operations;

/// <summary>Turns a model's factors into those of an instance. The standard instance keeps them as they are.</summary>
internal sealed class HiddenFactors(ProblemContext context)
{
    private readonly RandomStream? random = context.Instance == 0 ? null : new(context.Instance);

    /// <summary>The factor, multiplied or divided by at most <paramref name="ratio"/>, evenly on the log scale.</summary>
    public double Scaled(double factor, double ratio) =>
        random is null ? factor : factor * PortableMath.Pow(ratio, random.NextDouble(-1, 1));

    /// <summary>The factor, replaced by one drawn evenly from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public double Redrawn(double factor, double min, double max) => random?.NextDouble(min, max) ?? factor;
}
