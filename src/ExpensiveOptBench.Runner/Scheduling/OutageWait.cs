using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>Paces one job's tries while its simulator is out of order.</summary>
/// <param name="journal">The job's journal.</param>
/// <param name="limit">The seconds for which one outage is waited out.</param>
internal sealed class OutageWait(Journal journal, double limit)
{
    private const double LongestPause = 300;

    private double waited;
    private long successes = -1;

    /// <summary>What a user is told when it gives up.</summary>
    public string Advice => "These failures are not charged. " + (limit > 0
        ? FormattableString.Invariant($"The study has waited for {limit} s (limits.outageSeconds).")
        : "To wait out an outage, set limits.outageSeconds.");

    /// <summary>How long to wait before the next try; null to give up.</summary>
    public TimeSpan? NextPause()
    {
        // If anything has succeeded since the last try, this is another outage.
        var now = journal.Records().LongCount(record =>
            record is EvaluationRecord { Error: null } or CorrectionRecord { Evaluation: { Error: null } });
        (waited, successes) = (now == successes ? waited : 0, now);
        var pause = Math.Min(Math.Clamp(waited / 2, 1, LongestPause), limit - waited);
        waited += pause;
        return pause > 1e-3 ? TimeSpan.FromSeconds(pause) : null;
    }
}
