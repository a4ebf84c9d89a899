using System.Text.Json.Serialization;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Results.Assessments;

/// <summary>The mean outcome of a point's successful replications.</summary>
/// <param name="Value">Null if every replication failed.</param>
/// <param name="StandardError">0 for an exact value, and null from a single replication.</param>
/// <param name="Replications">The successful ones; 0 for an exact value.</param>
/// <param name="Outputs">The mean of each output.</param>
/// <param name="Error">The first failure.</param>
internal sealed record Estimate(double? Value, double? StandardError, int Replications, double[] Outputs, string? Error)
{
    /// <summary>The standard error of each output; empty if they are not known.</summary>
    public double[] OutputErrors { get; init; } = [];

    /// <summary>The replications that failed.</summary>
    public int Failed { get; init; }

    /// <summary>The commonest cause of those failures.</summary>
    public string? Cause { get; init; }

    [JsonIgnore]
    public double FailedShare => Failed == 0 ? 0 : Failed / (double)(Failed + Replications);

    public static Estimate Of(List<EvaluationRecord> replications)
    {
        var good = replications.FindAll(record => record.Error is null);
        string[] errors = [.. replications.Select(record => record.Error).OfType<string>()];
        var failures = new Estimate(null, null, 0, [], errors.FirstOrDefault())
        {
            Failed = errors.Length,
            Cause = errors.GroupBy(FailureKind.Of).MaxBy(kind => kind.Count())?.First(),
        };
        if (good.Count == 0)
        {
            return failures;
        }

        var isExact = good[0].Replication == EvaluationRecord.ExactMean;
        var objective = Summarise(record => record.Objective);
        var outputs = good[0].Outputs.Select((_, k) => Summarise(record => record.Outputs[k])).ToList();
        return failures with
        {
            Value = objective.Mean,
            StandardError = objective.Error,
            Replications = isExact ? 0 : good.Count,
            Outputs = [.. outputs.Select(output => output.Mean)],
            OutputErrors = [.. outputs.Select(output => output.Error).OfType<double>()],
        };

        (double Mean, double? Error) Summarise(Converter<EvaluationRecord, double> part)
        {
            var (mean, sd) = SampleSummary.Of(good.ConvertAll(part));
            return (mean, isExact ? 0 : sd / Math.Sqrt(good.Count));
        }
    }

    /// <summary>What a table holds of an assessment.</summary>
    public static Estimate Of(RecommendationRow row) => new(row.Value, row.ValueSe, row.Replications, [.. row.Outputs], row.Error)
    {
        OutputErrors = [.. row.OutputsSe],
        Failed = row.FailedReplications ?? 0,
        Cause = row.Error,
    };
}
