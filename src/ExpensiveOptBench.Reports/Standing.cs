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

    /// <summary>The lower end of the score's 95% bootstrap interval; null from a single repeat.</summary>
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
}
