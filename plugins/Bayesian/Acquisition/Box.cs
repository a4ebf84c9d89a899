using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>
/// The space, shrunk towards a point: each number may go a share of the way from there to either bound. A whole number may always
/// take one step. Categories are free, and so are numbers that are inactive at the centre.
/// </summary>
internal sealed class Box
{
    private readonly FeatureMap map;
    private readonly double[] lower, upper;

    public Box(FeatureMap map, Point centre, double share)
    {
        (this.map, lower, upper) = (map, new double[map.Dimension], [.. Enumerable.Repeat(1.0, map.Dimension)]);
        foreach (var (j, variable) in map.Space.Variables.Index())
        {
            if (variable.IsConstant || variable.Kind == VariableKind.Categorical)
            {
                continue;
            }

            double Towards(double bound) => map.Space.IsActive(j, centre.Span)
                ? PortableMath.Lerp(variable.ToUnit(centre[j]), variable.ToUnit(bound), share)
                : variable.ToUnit(bound);
            var (k, step) = (map.FeaturesOf(j).Start.Value, variable.IsDiscrete ? 1 : 0);
            lower[k] = Math.Min(Towards(variable.Min), variable.ToUnit(Math.Max(centre[j] - step, variable.Min)));
            upper[k] = Math.Max(Towards(variable.Max), variable.ToUnit(Math.Min(centre[j] + step, variable.Max)));
        }
    }

    /// <summary>In features.</summary>
    public (double[] Lower, double[] Upper) Bounds => (lower, upper);

    /// <summary>A uniform point of the space, drawn in towards the centre. That keeps it within linear constraints.</summary>
    public Point Sample(RandomStream random) =>
        Moved(map.Space.Sample(random), (u, k) => lower[k] + (u * (upper[k] - lower[k])));

    public Point Clamp(Point point) => Moved(point, (u, k) => Math.Clamp(u, lower[k], upper[k]));

    private Point Moved(Point point, Func<double, int, double> move)
    {
        var features = map.Encode(point);
        for (var k = 0; k < features.Length; k++)
        {
            features[k] = move(features[k], k);
        }

        return map.Decode(features);
    }
}
