namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>Tells from each generation's least value when a run of CMA-ES has nothing more to gain.</summary>
internal sealed class Progress(int d, int population)
{
    private readonly List<double> leaders = [];
    private double best = double.PositiveInfinity;
    private int sinceBest;

    /// <summary>The generations over which a trend shows.</summary>
    public int Window { get; } = 10 + (int)Math.Ceiling(30.0 * d / population);

    public bool HasSucceeded => double.IsFinite(best);

    public bool IsLost => leaders is [.., double.PositiveInfinity, double.PositiveInfinity];

    /// <summary>Whether the values differ only by rounding, or have long stopped setting records.</summary>
    public bool IsFlat => sinceBest > 100 + (100 * d * Math.Sqrt(d) / population)
        || (leaders.Count >= Window && Last(0).Max() - Last(0).Min() <= 1e-13 * Math.Abs(best));

    /// <summary>Whether the last window was no better than the one before, which is all that noisy values can show.</summary>
    public bool IsLevel => leaders.Count >= 2 * Window && Median(Last(0)) >= Median(Last(1));

    public void Add(double least)
    {
        leaders.Add(least);
        (best, sinceBest) = least < best ? (least, 0) : (best, sinceBest + 1);
    }

    private List<double> Last(int windowsAgo) => leaders.GetRange(leaders.Count - ((windowsAgo + 1) * Window), Window);

    private double Median(List<double> window) => window.Order().ElementAt(Window / 2);
}
