using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Models noisy values on the scale under which they are most likely.</summary>
internal abstract class NoisyModeller(FeatureMap map) : Modeller(map, isNoisy: true)
{
    private const int LeastSitesToBend = 9;

    private double bend = 1;

    /// <summary>Whether extreme values count for less. If not, it models the mean, however skewed the noise.</summary>
    public bool IsRobust { get; set; } = true;

    protected override double[] Values(Heights heights) => IsRobust ? heights.Bent(bend) : heights.Straight;

    protected override void Learn(Heights heights, Regression regression) =>
        bend = IsRobust && Near.Count >= LeastSitesToBend ? heights.LikeliestBend(bend, regression) : bend;
}

/// <summary>For the neighbourhood of the incumbent. Far sites and outliers count for less.</summary>
internal sealed class NearModeller(FeatureMap map) : NoisyModeller(map)
{
    protected override bool FindsOutliers => IsRobust;

    protected override double? CurvatureDoubt =>
        Math.Sqrt(Variances[Part.Ripple] + (Variances.Uncancelled / Near[0].Site.Path.Replications));

    // New points are drawn at about this radius, so without a limit of a tenth of each range it could grow on its own.
    protected override double Radius(double median) => Math.Min(median, 0.1 * Math.Sqrt(Dimension));

    // By distance, since weighing by the value would favour the lucky.
    protected override double Remoteness(double distance, double height) => distance * distance;

    protected override void Learn(Heights heights, Regression regression)
    {
        base.Learn(heights, regression);
        for (var i = 0; i < Near.Count; i++)
        {
            Near[i].Site.Doubt = Math.Sqrt(regression.Doubts[i]) * heights.Unit;
        }
    }
}

/// <summary>For the whole space, all of which counts alike.</summary>
internal sealed class WideModeller(FeatureMap map) : NoisyModeller(map)
{
    protected override int Rounds => 2;

    protected override double? CurvatureDoubt => null;

    protected override double Radius(double median) => 0.25 * Math.Sqrt(Dimension);

    protected override double Remoteness(double distance, double height) => 1;
}
