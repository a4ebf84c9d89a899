namespace ExpensiveOptBench.Problems.Bbob;

/// <summary>One instance of a function, before its offset is added.</summary>
/// <param name="Optimum">Where the gap is 0.</param>
/// <param name="Gap">The height above the least value, without the penalty.</param>
/// <param name="Penalty">What the squared distance from the box is multiplied by.</param>
internal sealed record Landscape(double[] Optimum, Func<ReadOnlySpan<double>, double> Gap, double Penalty = 0)
{
    /// <summary>The box reaches this far on each side of 0.</summary>
    public const double Bound = 5;

    public double PenaltyAt(ReadOnlySpan<double> x) => Penalty == 0 ? 0 : Penalty * Formulas.Outside(x, Bound);
}
