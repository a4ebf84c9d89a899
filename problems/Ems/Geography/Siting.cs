namespace ExpensiveOptBench.Problems.Ems;

/// <summary>Chooses sites as a planner would: each next one cuts the mean drive to calls the most (greedy p-median).</summary>
internal static class Siting
{
    /// <param name="secondsFrom">For each candidate, the drive to every place.</param>
    /// <param name="shares">The share of the calls at each place.</param>
    /// <returns>Every candidate's index, in the order of opening.</returns>
    public static IEnumerable<int> OpeningOrder(IReadOnlyList<double[]> secondsFrom, double[] shares)
    {
        var closed = Enumerable.Range(0, secondsFrom.Count).ToList();
        var nearest = Array.ConvertAll(shares, _ => double.MaxValue);
        while (closed.Count > 0)
        {
            var opened = closed.MinBy(candidate => MeanDrive(secondsFrom[candidate], nearest, shares));
            closed.Remove(opened);
            nearest = [.. nearest.Zip(secondsFrom[opened], Math.Min)];
            yield return opened;
        }
    }

    private static double MeanDrive(double[] fromCandidate, double[] fromOpenSites, double[] shares)
    {
        var mean = 0.0;
        for (var place = 0; place < shares.Length; place++)
        {
            mean += shares[place] * double.MinNative(fromCandidate[place], fromOpenSites[place]);
        }

        return mean;
    }
}
