namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>One observed value.</summary>
internal sealed record Sample(Point Point, double[] Features, double Value);

/// <summary>The observations that a model rests on. Their number is bounded, and with it the cost of a step.</summary>
internal sealed class TrainingSet(int capacity)
{
    private const int LongestWait = 100;

    private int added, addedAtFit;

    /// <summary>Oldest first.</summary>
    public List<Sample> Samples { get; private set; } = [];

    /// <summary>Whether enough has been added for hyperparameters to be worth fitting again.</summary>
    public bool IsStale => added - addedAtFit > Math.Min(addedAtFit / 8, LongestWait) || Samples.Count > capacity;

    public void Add(Sample sample)
    {
        Samples.Add(sample);
        added++;
    }

    /// <summary>
    /// Marks the start of a fit. If over capacity, it keeps the half of that nearest to <paramref name="focus"/>, where detail
    /// matters, and a quarter taken evenly from all greater distances.
    /// </summary>
    public void Refresh(double[] focus, IReadOnlyList<double> lengthScales)
    {
        addedAtFit = added;
        if (Samples.Count <= capacity)
        {
            return;
        }

        double Distance(int i) =>
            Samples[i].Features.Select((x, j) => PortableMath.Pow((x - focus[j]) / lengthScales[j], 2)).Sum();
        int[] ranked = [.. Enumerable.Range(0, Samples.Count).OrderBy(Distance)];
        var (near, far) = (capacity / 2, capacity / 4);
        var spread = Enumerable.Range(0, far).Select(k => ranked[near + (int)((long)k * (ranked.Length - near) / far)]);
        Samples = [.. ranked.Take(near).Concat(spread).Order().Select(i => Samples[i])];
    }
}
