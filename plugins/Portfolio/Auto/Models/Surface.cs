using System.Runtime.CompilerServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// A fitted model of the objective: a quadratic and a Gaussian process around it. It predicts rises from its frame's centre,
/// since under common random numbers differences are known far better than levels.
/// </summary>
internal sealed class Surface
{
    // Differences over this distance give the valley's curvature, where the derivative would give that of a ripple.
    private const double HessianStep = 0.3;

    private readonly List<Place> places;
    private readonly Cholesky factor;
    private readonly Variances variances;
    private readonly Place centre;
    private readonly double[] weights, axisWeights;
    private readonly double bowlWeight, level;
    private double[]? centreSolved;
    private double[][]? gradientSolved;

    public Surface(Frame frame, List<Place> places, Regression regression, Variances variances, double unit)
    {
        (Frame, Unit, this.places, this.variances) = (frame, unit, places, variances);
        (factor, weights, axisWeights) = (regression.Factor, regression.Weights, new double[frame.Dimension]);
        for (var i = 0; i < weights.Length; i++)
        {
            Vectors.Axpy(weights[i] * variances[Part.AxisCurvature], places[i].AxisSquares, axisWeights);
            bowlWeight += weights[i] * variances[Part.Bowl] * places[i].Squared;
        }

        centre = new(frame, new double[frame.Dimension]);
        level = Rise(centre.Z, new double[frame.Dimension]);
    }

    public Frame Frame { get; }

    /// <summary>What a rise of 1 is in the objective's units.</summary>
    public double Unit { get; }

    /// <summary>The expected rise at a place, and its gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rise(ReadOnlySpan<double> z, Span<double> gradient)
    {
        gradient.Clear();
        var squared = Vectors.Dot(z, z);
        var (mean, outwards) = (bowlWeight * squared, 2 * bowlWeight);
        var (slope, curvature, swells, ripples) =
            (variances[Part.Slope], variances[Part.Curvature], variances[Part.Swell], variances[Part.Ripple]);
        for (var i = 0; i < weights.Length; i++)
        {
            var dot = Vectors.Dot(z, places[i].Z);
            var (swell, ripple, swellPull, ripplePull) = Kernel.Materns(squared + places[i].Squared - (2 * dot));
            var pull = (swells * swellPull) + (ripples * ripplePull);
            mean += weights[i] * ((slope * dot) + (curvature * dot * dot) + (swells * swell) + (ripples * ripple));
            Vectors.Axpy(weights[i] * (slope + (2 * curvature * dot) + pull), places[i].Z, gradient);
            outwards -= weights[i] * pull;
        }

        for (var j = 0; j < z.Length; j++)
        {
            var along = Vectors.Dot(Frame.Axes[j], z);
            mean += axisWeights[j] * along * along;
            Vectors.Axpy(2 * axisWeights[j] * along, Frame.Axes[j], gradient);
        }

        Vectors.Axpy(outwards, z, gradient);
        return mean - level;
    }

    public double Rise(Point point) => Rise(Frame.Of(point), new double[Frame.Dimension]);

    /// <summary>The rise at a point if it came out so many standard deviations above what is expected.</summary>
    public double Bound(Point point, double deviations)
    {
        var place = new Place(Frame, Frame.Of(point));
        var explained = Frame.Along(Solved(place), -1, centreSolved ??= Solved(centre));
        var prior = Covariance(place, place) + Covariance(centre, centre) - (2 * Covariance(place, centre));
        var deviation = Math.Sqrt(Math.Max(prior - Vectors.Dot(explained, explained), 0));
        return Rise(place.Z, new double[Frame.Dimension]) + (deviations * deviation);
    }

    public double[][] Hessian()
    {
        var rows = new double[Frame.Dimension][];
        var (z, behind) = (new double[rows.Length], new double[rows.Length]);
        for (var j = 0; j < rows.Length; j++)
        {
            z[j] = HessianStep;
            Rise(z, rows[j] = new double[rows.Length]);
            z[j] = -HessianStep;
            Rise(z, behind);
            z[j] = 0;
            Vectors.Axpy(-1, behind, rows[j]);
        }

        return [.. rows.Select((row, i) => row.Select((x, j) => (x + rows[j][i]) / (4 * HessianStep)).ToArray())];
    }

    /// <summary>Takes a site to give what is predicted (the kriging believer), so that little is left to learn near it.</summary>
    public void Expect(Site site)
    {
        var place = Observed(site.Point, site.Path);
        places.Add(place);
        double[] row = [.. places.Select(other => Covariance(place, other))];
        row[^1] *= 1 + Regression.Jitter;
        factor.Append(row);
        (centreSolved, gradientSolved) = (null, null);
    }

    /// <summary>
    /// By how much simulating a point would cut the total variance of the gradient at the centre (Müller, von Rohr and Trimpe
    /// 2021). That is greatest far enough out for the slope to stand clear of the noise, and no further than the model holds.
    /// </summary>
    public double GradientInformation(Point point, SamplePath path)
    {
        if (gradientSolved is null)
        {
            var levers = places.ConvertAll(Lever);
            gradientSolved = [.. centre.Z.Select((_, j) => places.Select((other, i) => other.Z[j] * levers[i]).ToArray())];
            Array.ForEach(gradientSolved, column => factor.SolveLower(column));
        }

        var place = Observed(point, path);
        var solved = Solved(place);
        var unexplained = Frame.Along(Metric.Times(gradientSolved, solved), -Lever(place), place.Z);
        return Vectors.Dot(unexplained, unexplained) / Math.Max(Covariance(place, place) - Vectors.Dot(solved, solved), 1e-10);
    }

    // The covariance of a value with the gradient at the centre, ripples aside, is this times its place.
    private double Lever(Place place) =>
        variances[Part.Slope] + (variances[Part.Swell] * Kernel.Materns(place.Squared).SwellPull);

    private Place Observed(Point point, SamplePath path)
    {
        var z = Frame.Of(point);
        return new(Frame, z) { Path = path, Remoteness = Vectors.Dot(z, z) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Solved(Place place)
    {
        var row = new double[places.Count];
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = Covariance(place, places[i]);
        }

        factor.SolveLower(row);
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Covariance(Place a, Place b)
    {
        Span<double> parts = stackalloc double[Kernel.Parts];
        Kernel.Covariances(a, b, parts);
        return variances.Covariance(parts);
    }
}
