namespace ExpensiveOptBench.Problems.Ems;

internal static class Survival
{
    /// <summary>The chance of surviving a cardiac arrest, on a logistic curve in wide use (doi:10.1067/mem.2003.266).</summary>
    public static double After(double responseSeconds) =>
        1 / (1 + PortableMath.Exp(0.679 + (0.262 * responseSeconds / Clock.Minute)));
}

/// <summary>The means over a week's calls.</summary>
internal readonly record struct Performance(double ResponseSeconds, double Survival);
