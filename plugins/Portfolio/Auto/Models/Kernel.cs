using System.Runtime.CompilerServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The independent parts of which a result is taken to be the sum. Their variances are learnt, and say what kind of problem it
/// is: whether a quadratic fits, whether the variables act apart, how much noise there is, and how much of it points share.
/// </summary>
internal enum Part
{
    /// <summary>A linear function.</summary>
    Slope,

    /// <summary>The same curvature in all directions, which is all that is left once the metric is right.</summary>
    Bowl,

    /// <summary>A curvature for each variable on its own.</summary>
    AxisCurvature,

    /// <summary>Any quadratic form.</summary>
    Curvature,

    /// <summary>A smooth departure from the quadratic, over about twice the frame's radius.</summary>
    Swell,

    /// <summary>One over a quarter of that distance.</summary>
    Ripple,

    /// <summary>Independent noise, or roughness too fine to model.</summary>
    Scatter,

    /// <summary>The same, in proportion to <see cref="Place.Remoteness"/>.</summary>
    RemoteScatter,

    /// <summary>Noise that lifts a whole sample path, and so cancels when its points are compared.</summary>
    SharedLevel,

    /// <summary>Noise that tilts a sample path.</summary>
    SharedSlope,

    /// <summary>Noise that only neighbours on a sample path have in common.</summary>
    SharedRipple,
}

/// <summary>A place in a frame, with what the kernel needs to know of it.</summary>
internal sealed class Place(Frame frame, double[] z)
{
    public double[] Z => z;

    public double Squared { get; } = Vectors.Dot(z, z);

    public double[] AxisSquares { get; } = Array.ConvertAll(Metric.Times(frame.Axes, z), x => x * x);

    /// <summary>Where it is observed; null for the function itself, without noise.</summary>
    public SamplePath? Path { get; init; }

    /// <summary>How far it is from where the model has to be right; about 1 for a typical site.</summary>
    public double Remoteness { get; init; }
}

/// <summary>The covariance of each <see cref="Part"/> between two places.</summary>
internal static class Kernel
{
    public const int Parts = (int)Part.SharedRipple + 1;

    // √5 over the length scale, which is 2.
    private const double Decay = 1.118;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Covariances(Place a, Place b, Span<double> parts)
    {
        var dot = Vectors.Dot(a.Z, b.Z);
        var (swell, ripple, _, _) = Materns(a.Squared + b.Squared - (2 * dot));
        var shared = a.Path is { } path && path == b.Path ? 1.0 / path.Replications : 0;
        var own = ReferenceEquals(a, b) ? shared : 0;
        parts[(int)Part.Slope] = dot;
        parts[(int)Part.Bowl] = a.Squared * b.Squared;
        parts[(int)Part.AxisCurvature] = Vectors.Dot(a.AxisSquares, b.AxisSquares);
        parts[(int)Part.Curvature] = dot * dot;
        parts[(int)Part.Swell] = swell;
        parts[(int)Part.Ripple] = ripple;
        parts[(int)Part.Scatter] = own;
        parts[(int)Part.RemoteScatter] = own * a.Remoteness * a.Remoteness;
        parts[(int)Part.SharedLevel] = shared;
        parts[(int)Part.SharedSlope] = shared * dot;
        parts[(int)Part.SharedRipple] = shared * ripple;
    }

    /// <summary>The two Matérn 5/2 correlations. The gradient of each is its pull times the vector to the other place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Swell, double Ripple, double SwellPull, double RipplePull) Materns(double squaredDistance)
    {
        var r = Decay * Math.Sqrt(Math.Max(squaredDistance, 0));
        var (s, slow) = (4 * r, PortableMath.Exp(-r));
        var fast = slow * slow * slow * slow;
        return (
            (1 + r + (r * r / 3)) * slow,
            (1 + s + (s * s / 3)) * fast,
            Decay * Decay / 3 * (1 + r) * slow,
            16 * Decay * Decay / 3 * (1 + s) * fast);
    }
}
