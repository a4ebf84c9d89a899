namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A way to choose the next point, as one of several among which a search shares its budget.</summary>
internal abstract class Method(string name)
{
    public string Name => name;

    /// <summary>The mean of its recent rewards. <see cref="Allocation"/> keeps it.</summary>
    public double Success { get; set; } = Allocation.UsualSuccess;

    /// <summary>Its claim on the budget, beside those of the other methods.</summary>
    public abstract double Claim { get; }

    /// <summary>A point that is new; null if it has none to offer now.</summary>
    public abstract Point? Propose();
}

/// <summary>
/// Shares the budget among methods in proportion to their claims, which follow what each has lately gained (probability
/// matching, but taking turns in place of drawing lots).
/// </summary>
/// <param name="methods">The methods.</param>
/// <param name="forgetting">The weight of a method's latest reward in its success.</param>
internal sealed class Allocation(IReadOnlyList<Method> methods, double forgetting)
{
    /// <summary>What a method starts with. An average gain earns about 1, and most steps gain nothing.</summary>
    public const double UsualSuccess = 0.3;

    private const int GainsRemembered = 10;

    // Or one lucky gain would lock the other methods out.
    private const double MostReward = 4;

    private readonly double[] credits = new double[methods.Count];
    private readonly int[] turns = new int[methods.Count];
    private readonly Queue<double> gains = [];

    /// <summary>How many points each method has chosen.</summary>
    public IEnumerable<TraceValue> Turns => methods.Select((method, i) => new TraceValue(method.Name, turns[i]));

    /// <summary>The point of the method whose turn it is, or of the next if that has none; null if none has one.</summary>
    public (Method Method, Point Point)? Next()
    {
        var total = methods.Sum(method => method.Claim);
        for (var i = 0; i < credits.Length; i++)
        {
            credits[i] += methods[i].Claim / total;
        }

        foreach (var i in Enumerable.Range(0, credits.Length).OrderByDescending(i => credits[i]))
        {
            if (methods[i].Propose() is { } point)
            {
                (credits[i], turns[i]) = (Math.Max(credits[i] - 1, -1), turns[i] + 1);
                return (methods[i], point);
            }

            (credits[i], methods[i].Success) = (Math.Min(credits[i], 0), methods[i].Success / 2);
        }

        return null;
    }

    /// <summary>Gains shrink by orders of magnitude as a search converges, so each is judged beside the latest of all.</summary>
    public void Gained(double gain, params IEnumerable<Method> authors)
    {
        gains.Enqueue(Math.Clamp(gain, 0, 1e300));
        if (gains.Count > GainsRemembered)
        {
            gains.Dequeue();
        }

        var reward = gain > 0 ? 1 / ((gains.Average() / gain) + (1 / MostReward)) : 0;
        foreach (var method in authors)
        {
            Reward(method, reward);
        }
    }

    public void Reward(Method method, double reward) => method.Success += forgetting * (reward - method.Success);
}
