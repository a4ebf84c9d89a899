namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>
/// The choice of an answer under noise. A method's last iterate may be lucky or may have wandered, and an average of its
/// iterates lags while it still gains. So they meet on fresh common random numbers.
/// </summary>
internal sealed class Finalists(Box box)
{
    private const int EarlierAnswers = 2;

    private readonly List<(Site Site, decimal Spent)> iterates = [];
    private readonly List<Site> answers = [];

    public void AddIterate(Site site, decimal spent) => iterates.Add((site, spent));

    /// <summary>Takes in the point at which a descent ended.</summary>
    public void AddAnswer(Site site) => answers.Add(site);

    /// <summary>Successive halving. It ends with the budget, so it reports each leader as it goes.</summary>
    public async Task Race(SamplePath path, int budget, Action<Site> lead)
    {
        if (iterates.Count == 0)
        {
            return;
        }

        Site[] all = [iterates[^1].Site, AverageOfLast(0.2m), AverageOfLast(0.5m), .. answers.TakeLast(EarlierAnswers + 1)];
        Site[] field = [.. all.DistinctBy(site => site.Point)];
        var (heats, replications) = (int.Log2((2 * field.Length) - 1), 0);
        path.Renew(1);
        for (; heats > 0 && budget >= field.Length; heats--)
        {
            var more = Math.Max(1, budget / heats / field.Length);
            (replications, budget) = (replications + more, budget - (more * field.Length));
            path.Replications = replications;
            var means = await path.At(field);
            field = [.. field.Zip(means).OrderBy(one => one.Second).Take((field.Length + 1) / 2).Select(one => one.First)];
            lead(field[0]);
        }
    }

    private Site AverageOfLast(decimal share)
    {
        var since = (1 - share) * iterates[^1].Spent;
        return box.Snap(Coordinates.Centroid([.. iterates.Where(one => one.Spent >= since).Select(one => one.Site.X)]));
    }
}
