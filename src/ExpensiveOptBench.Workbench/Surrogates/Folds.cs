namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>
/// Splits a log's points for cross-validation. A run's points crowd together, and the runs of a repeat share random numbers, so
/// the largest unit of which there are enough stays whole. Otherwise held-out points would have near twins in the training set.
/// </summary>
/// <param name="Unit">What stays whole: repeats, runs or points.</param>
/// <param name="OfPoint">The fold of each point.</param>
internal sealed record Folds(string Unit, int[] OfPoint)
{
    public const int Count = 5;

    public static Folds Of(IReadOnlyList<LoggedPoint> points) =>
        By("repeats", points, point => point.Repeat)
        ?? By("runs", points, point => point.Run)
        ?? By("points", points, point => point.X)!;

    // Null if there are too few groups, or one of them leaves too little to learn from.
    private static Folds? By<TKey>(string unit, IReadOnlyList<LoggedPoint> points, Func<LoggedPoint, TKey> key)
    {
        var groups = Enumerable.Range(0, points.Count).GroupBy(n => key(points[n])).ToArray();
        new RandomStream(0).Shuffle(groups.AsSpan());
        var folds = new int[points.Count];
        foreach (var (place, group) in groups.Index())
        {
            group.ToList().ForEach(n => folds[n] = place % Count);
        }

        return groups.Length >= Count && folds.CountBy(fold => fold).All(fold => 2 * fold.Value <= points.Count)
            ? new(unit, folds)
            : null;
    }
}
