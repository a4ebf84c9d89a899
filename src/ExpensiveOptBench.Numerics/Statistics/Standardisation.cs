namespace ExpensiveOptBench.Numerics;

/// <summary>The linear map that takes a sample to mean 0 and standard deviation 1, whatever its magnitude.</summary>
/// <param name="Centre">The value that maps to 0.</param>
/// <param name="Scale">The difference that maps to 1; positive.</param>
public readonly record struct Standardisation(double Centre, double Scale)
{
    /// <summary>
    /// The map for the finite ones among <paramref name="values"/>. If they are all equal, its scale is their size, or 1.
    /// </summary>
    public static Standardisation Of(ReadOnlySpan<double> values)
    {
        var moments = new RunningMoments();
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                moments.Add(value);
            }
        }

        var scale = moments.StandardDeviation > 0 ? Math.Min(moments.StandardDeviation, double.MaxValue) : Math.Abs(moments.Mean);
        return new(moments.Mean, scale > 0 ? scale : 1);
    }

    /// <summary>
    /// Values made ready for a regression: standardised, with each failed one replaced by the greatest of the others.
    /// </summary>
    public static double[] Targets(ReadOnlySpan<double> values)
    {
        var (units, targets, worst) = (Of(values), new double[values.Length], 0.0);
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] = units.Apply(values[i]);
            worst = double.IsFinite(targets[i]) ? Math.Max(worst, targets[i]) : worst;
        }

        foreach (ref var target in targets.AsSpan())
        {
            target = double.IsFinite(target) ? target : worst;
        }

        return targets;
    }

    /// <summary>A value in standard units.</summary>
    public double Apply(double value) => ((value / 2) - (Centre / 2)) / Scale * 2;

    /// <summary>A value in its own units again.</summary>
    public double Restore(double standardised) => Centre + (Scale * standardised);
}
