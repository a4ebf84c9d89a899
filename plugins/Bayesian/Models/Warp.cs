using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// An increasing map that compresses large values: ln(1 + bend u) / bend, where u is 0 at the least value and 1 at the median.
/// It is straight below 0. Shifting or scaling the values changes nothing.
/// </summary>
internal sealed record Warp(Standardisation Units, int Strength)
{
    public const int Strongest = 5;

    /// <summary>From 1/64, which is almost straight, to 16.</summary>
    public double Bend => Math.Pow(4, Strength - 3);

    public static Warp Of(List<Sample> samples, int strength)
    {
        var values = samples.ConvertAll(sample => sample.Value).FindAll(double.IsFinite);
        values.Sort();
        if (values.Count == 0)
        {
            return new(new(0, 1), strength);
        }

        var above = values.FindIndex(values.Count / 2, value => value > values[0]);
        var scale = above < 0 ? Standardisation.Of([values[0]]).Scale : Math.Min(values[above] - values[0], double.MaxValue);
        return new(new(values[0], scale), strength);
    }

    public double Apply(double value)
    {
        var u = Position(value);
        return u > 0 ? Math.Log(1 + (Bend * u)) / Bend : u;
    }

    /// <summary>The log of its derivative with respect to u, which makes likelihoods under different bends comparable.</summary>
    public double LogSlope(double value) => -Math.Log(1 + (Bend * Math.Max(Position(value), 0)));

    private double Position(double value) => Math.Clamp(Units.Apply(value), -1e100, 1e100);
}
