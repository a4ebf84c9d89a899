using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Reports;

/// <summary>A run with its score, at the end and at every checkpoint.</summary>
internal sealed class ScoredRun
{
    public ScoredRun(RunRow row, IEnumerable<RecommendationRow> recommendations, Scale scale, int checkpoints)
    {
        Row = row;
        Score = scale.Score(row.Value, row.Feasible);
        RecommendationRow[] stated = [.. recommendations.OrderBy(recommendation => recommendation.Share)];
        var shares = Enumerable.Range(1, checkpoints).Select(k => (k + 1e-6) / checkpoints);
        Checkpoints = [.. shares.Select(share => stated.LastOrDefault(recommendation => recommendation.Share < share))];
        Progress = [.. Checkpoints.SkipLast(1).Select(held => scale.Score(held?.Value, held?.Feasible) ?? 0), Score ?? 0];
    }

    public RunRow Row { get; }

    /// <summary>Null on a problem that ranks no one.</summary>
    public double? Score { get; }

    /// <summary>The recommendation that stood at each checkpoint: the latest so far, or null before the first.</summary>
    public IReadOnlyList<RecommendationRow?> Checkpoints { get; }

    /// <summary>The score at each checkpoint.</summary>
    public IReadOnlyList<double> Progress { get; }

    public RecommendationRow? Final => Checkpoints[^1];

    /// <summary>The area under the progress curve, with the budget as its unit of width.</summary>
    public double Area => Progress.Average();

    public bool Failed => Row.Status != Status.Ok;
}
