using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// An increasing map that compresses large values: ln(1 + bend u) / bend, and straight below u = 0. A unit of u is the distance
/// from the least value to the median, so shifting or scaling the values changes nothing.
/// </summary>
internal sealed record Warp(Standardisation Units, int Strength)
{
    public const int Strongest = 5;

    /// <summary>From 1/64, which is almost straight, to 16.</summary>
    public double Bend => PortableMath.Pow(4, Strength - 3);

    /// <summary>The bend starts at the least value; under noise above the lowest fifth, or lucky ones would stand out.</summary>
    public static Warp Of(List<Sample> samples, int strength, bool isExact)
    {
        var values = samples.ConvertAll(sample => sample.Value);
        values.Sort();
        var above = values.FindIndex(values.Count / 2, value => value > values[0]);
        var scale = above < 0 ? Standardisation.Of([values[0]]).Scale : Math.Min(values[above] - values[0], double.MaxValue);
        return new(new(values[isExact ? 0 : values.Count / 5], scale), strength);
    }

    public double Apply(double value)
    {
        var u = Position(value);
        return u > 0 ? PortableMath.Log(1 + (Bend * u)) / Bend : u;
    }

    /// <summary>The log of its derivative with respect to u, which makes likelihoods under different bends comparable.</summary>
    public double LogSlope(double value) => -PortableMath.Log(1 + (Bend * Math.Max(Position(value), 0)));

    private double Position(double value) => Math.Clamp(Units.Apply(value), -1e100, 1e100);
}
