namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>What other rounding in a simulator's functions can add up to, on the same points and random numbers.</summary>
internal static class LastDigits
{
    public static bool Explain(double one, double other) =>
        Math.Abs(one - other) <= (1e-6 * Math.Min(Math.Abs(one), Math.Abs(other))) + 1e-12;
}
