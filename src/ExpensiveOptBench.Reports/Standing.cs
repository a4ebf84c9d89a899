namespace ExpensiveOptBench.Reports;

/// <summary>One optimiser's line of a leaderboard.</summary>
public sealed class Standing
{
    internal Standing(string optimiser) => Optimiser = optimiser;

    /// <summary>The optimiser's label.</summary>
    public string Optimiser { get; }

    /// <summary>From 1. Entrants share a rank only if the paired tests can tell no two of them apart.</summary>
    public int Rank { get; internal init; }

    /// <summary>The mean over the leaderboard's problems: 0 is a typical random point, and 100 the best known.</summary>
    public double Score { get; internal init; }

    /// <summary>The lower end of the score's 95% interval; null from a single repeat, unless instances stand in.</summary>
    public double? Low { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? High { get; internal init; }

    /// <summary>The area under the progress curve: the mean score over all checkpoints.</summary>
    public double Area { get; internal init; }

    /// <summary>Its mean place within a problem and repeat; null until all entrants have finished the same one.</summary>
    public double? MeanRank { get; internal init; }

    /// <summary>The entrants that the paired tests show to be worse.</summary>
    public IReadOnlyList<string> Beats { get; internal init; } = [];

    /// <summary>The entrants that the paired tests cannot tell from it.</summary>
    public IReadOnlyList<string> TiedWith { get; internal init; } = [];

    /// <summary>The best place that the tests leave open: just behind all who beat it.</summary>
    public int BestRank { get; internal init; }

    /// <summary>The worst place that they leave open: just ahead of all whom it beats.</summary>
    public int WorstRank => BestRank + TiedWith.Count;

    /// <summary>The leader's score less its own.</summary>
    public double Gap { get; internal init; }

    /// <summary>
    /// The lower end of the gap's interval, which allows for all comparisons on the leaderboard. Null for the leader, and from
    /// too few repeats.
    /// </summary>
    public double? GapLow { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? GapHigh { get; internal init; }

    /// <summary>Whether it simulated below the top fidelity on any of the leaderboard's problems.</summary>
    public bool UsedCheapModel { get; internal init; }

    /// <summary>Whether it ran as a variant of its published method on any of them.</summary>
    public bool IsVariant { get; internal init; }
}
