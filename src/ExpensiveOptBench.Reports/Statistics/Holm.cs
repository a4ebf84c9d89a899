namespace ExpensiveOptBench.Reports.Statistics;

/// <summary>Holm's step-down correction, which bounds the chance of any false finding in a family of tests.</summary>
internal static class Holm
{
    public static double[] Adjust(IReadOnlyList<double> pValues)
    {
        var adjusted = new double[pValues.Count];
        var floor = 0.0;
        foreach (var (step, test) in Enumerable.Range(0, pValues.Count).OrderBy(test => pValues[test]).Index())
        {
            adjusted[test] = floor = Math.Clamp((pValues.Count - step) * pValues[test], floor, 1);
        }

        return adjusted;
    }
}
