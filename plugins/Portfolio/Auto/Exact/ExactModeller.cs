using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Models exact values as they are, so that a quadratic stays one.</summary>
internal sealed class ExactModeller(FeatureMap map) : Modeller(map, isNoisy: false)
{
    protected override double? CurvatureDoubt => 0;

    protected override double[] Values(Heights heights) => heights.Straight;

    // A model's errors grow with the values, and matter only among the low ones.
    protected override double Remoteness(double distance, double height) => (height + 0.3) / 1.3;
}
