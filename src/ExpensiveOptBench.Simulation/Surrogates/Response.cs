namespace ExpensiveOptBench.Simulation.Surrogates;

/// <summary>The learnt mean and noise of the objective, or of another output.</summary>
/// <param name="Warp">The scale on which <paramref name="Mean"/> predicts.</param>
/// <param name="Mean">From a point's <see cref="Features"/>.</param>
/// <param name="Noise">
/// The standard deviation, in units of the warp's spread, from those features followed by the warped mean. Null if there is none.
/// </param>
internal sealed record Response(Warp Warp, TreeSum Mean, TreeSum? Noise)
{
    /// <summary>A point's position in the unit cube, with one indicator for each choice of a categorical variable.</summary>
    public static float[] Features(Space space, IReadOnlyList<double> x)
    {
        List<float> features = new(x.Count);
        foreach (var (variable, value) in space.Variables.Zip(x))
        {
            features.AddRange(variable.Kind == VariableKind.Categorical
                ? variable.Choices.Select((_, choice) => choice == value ? 1f : 0f)
                : [(float)variable.ToUnit(value)]);
        }

        return [.. features];
    }

    public (double Mean, double Sd) At(float[] features)
    {
        var warped = Mean.Predict(features);
        return (Warp.Undo(warped), Noise is null ? 0 : Warp.Spread * Math.Max(0, Noise.Predict([.. features, (float)warped])));
    }
}

/// <summary>
/// Linear among ordinary values and logarithmic far from them, so that a few dreadful points do not dominate a fit.
/// </summary>
internal sealed record Warp(double Centre, double Spread)
{
    public double Apply(double value) => PortableMath.Asinh((value - Centre) / Spread);

    public double Undo(double warped) => Centre + (Spread * PortableMath.Sinh(warped));
}
