using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>What a run recommends: a point, or else a region.</summary>
/// <param name="X">The point; empty for a region.</param>
/// <param name="Region">The region; null for a point.</param>
/// <param name="IsDefault">Whether it is the runner's own choice, which can be brought up to date without the optimiser.</param>
internal sealed record Answer(double[] X, string? Region, bool IsDefault = false);

/// <summary>
/// The evenly spaced shares of a budget at which a run's answer is logged. Each is taken just before the evaluation that would
/// pass it, so it never profits from more than its share.
/// </summary>
internal sealed class Checkpoints(decimal budget, int count, IRunLog log)
{
    private int taken;
    private decimal next = budget / count;

    /// <summary>The latest answer that an optimiser has given, in this attempt or the earlier one.</summary>
    public Answer? Latest { get; set; }

    public bool AreDueBefore(decimal spending) => spending > next;

    /// <summary>Logs the answer for each checkpoint that is due. Without one, they are passed over.</summary>
    public void TakeBefore(decimal spending, Answer? answer, decimal spent, double optimiserSeconds)
    {
        for (; taken < count && AreDueBefore(spending); next = budget * (taken + 1) / count)
        {
            taken++;
            if (answer is not null)
            {
                log.Append(new CheckpointRecord(taken, (double)spent, answer.X, answer.Region, optimiserSeconds));
            }
        }
    }
}
