using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>A problem as one job calls it: on the job's random numbers, within the time limit, and watched for outages.</summary>
/// <param name="problem">The problem.</param>
/// <param name="streamsKey">Fixes the job's random numbers.</param>
/// <param name="activity">Keeps the time limit.</param>
/// <param name="witnesses">What has succeeded; null to take every failure as it comes.</param>
internal sealed class Simulator(ProblemSetup problem, ulong streamsKey, WorkerActivity activity, Witnesses? witnesses = null)
{
    /// <summary>The failures in a row at which an outage is first looked for.</summary>
    public const int FirstSuspicion = 3;

    private readonly int[] unexplained = new int[problem.Task.Fidelities.Count];
    private readonly bool[] mayBeDown = new bool[problem.Task.Fidelities.Count];

    // It doubles with each false alarm, so a region that really fails costs only a few simulations beyond the budget.
    private int suspicion = FirstSuspicion;

    public ProblemSetup Problem => problem;

    /// <summary>After an outage, no failure is believed until the simulator has been seen to work again.</summary>
    public void AwaitRecovery() => Array.Fill(mayBeDown, true);

    /// <summary>One replication, and the reason if it passed the time limit without reporting a failure itself.</summary>
    /// <exception cref="OutageException">The last outage is not over.</exception>
    /// <remarks>If a slot has made it already, give that result as <c>arrived</c>.</remarks>
    public (EvaluationRecord Result, string? Overrun) Simulate(
        Point point, int fidelity, long replication, EvaluationRecord? arrived = null)
    {
        var made = arrived is null ? Simulate(point, fidelity, replication, streamsKey) : (Result: arrived, Overrun: null);
        if (mayBeDown[fidelity] && made.Result.Error is not null)
        {
            Check(fidelity);
            made = Simulate(point, fidelity, replication, streamsKey);
        }

        mayBeDown[fidelity] = false;
        return made;
    }

    /// <summary>Takes note of a result that has been journalled.</summary>
    /// <exception cref="OutageException">A string of failures has proved to be an outage.</exception>
    public void Watch(EvaluationRecord result)
    {
        unexplained[result.Fidelity] = result.Error is null ? 0 : unexplained[result.Fidelity] + 1;
        if (unexplained[result.Fidelity] >= suspicion)
        {
            Check(result.Fidelity);
            suspicion = (int)Math.Min(2L * suspicion, int.MaxValue);
        }
    }

    /// <summary>Before a job ends, makes sure that its last failures were not the start of an outage.</summary>
    /// <exception cref="OutageException">They were.</exception>
    public void Settle()
    {
        foreach (var fidelity in Enumerable.Range(0, unexplained.Length).Where(level => unexplained[level] > 0))
        {
            Check(fidelity);
        }
    }

    private (EvaluationRecord Result, string? Overrun) Simulate(Point point, int fidelity, long replication, ulong key)
    {
        activity.EnterSimulator();
        var result = problem.Simulate(point, fidelity, replication, key, activity);
        return (result, activity.LeaveSimulator(result));
    }

    private void Check(int fidelity)
    {
        unexplained[fidelity] = 0;
        string? error = null;
        foreach (var (success, key) in witnesses?.ToTry(fidelity) ?? [])
        {
            error = Simulate(Point.Of(success.X), fidelity, success.Replication, key).Result.Error;
            if (error is null)
            {
                return;
            }
        }

        if (error is not null)
        {
            throw new OutageException(
                $"The simulator of \"{problem.Entry.Label}\" now fails even where it had succeeded: {error}");
        }
    }
}

/// <summary>A simulator that worked has begun to fail everywhere.</summary>
internal sealed class OutageException(string message) : Exception(message)
{
    /// <summary>The status under which a worker reports it. It is never stored.</summary>
    public const string Status = "outage";
}
