namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>What a surrogate is learnt from: a problem's description, and what was seen at each distinct point.</summary>
internal sealed class TrainingLog(string source, ProblemInfo info)
{
    private readonly Dictionary<Point, LoggedPoint> byValue = [];

    /// <summary>The file or folder, for messages.</summary>
    public string Source => source;

    public ProblemInfo Info => info;

    /// <summary>In the order in which they were first seen.</summary>
    public List<LoggedPoint> Points { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The log's record of a point, which belongs to the run that saw it first.</summary>
    public LoggedPoint At(Point point, string? run, int? repeat = null)
    {
        if (!byValue.TryGetValue(point, out var logged))
        {
            Points.Add(byValue[point] = logged = new(point, run, repeat));
        }

        return logged;
    }

    public void WarnOfFailures(long count)
    {
        if (count > 0)
        {
            Warnings.Add($"{count} failed evaluations were left out. The surrogate never fails, even where they did.");
        }
    }
}

internal sealed record LoggedPoint(Point X, string? Run, int? Repeat)
{
    /// <summary>For each replication, the objective and then the outputs.</summary>
    public List<double[]> Replications { get; } = [];

    /// <summary>The objective's standard deviation, and the replications behind it, if an assessment has measured it.</summary>
    public (double Sd, int Count)? Assessed { get; set; }

    public double Mean(int response) => SampleSummary.Of(Replications.ConvertAll(values => values[response])).Mean;

    /// <summary>An estimate of the standard deviation that is unbiased for normal noise; null without replications.</summary>
    public double? Sd(int response)
    {
        var (sd, count) = response == 0 && Assessed?.Count > Replications.Count
            ? Assessed.Value
            : (SampleSummary.Of(Replications.ConvertAll(values => values[response])).Sd, Replications.Count);

        // A sample's standard deviation falls short by the factor c4, which is close to (4n - 4) / (4n - 3).
        return sd * (((4.0 * count) - 3) / ((4.0 * count) - 4));
    }
}
