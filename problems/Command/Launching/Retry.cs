namespace ExpensiveOptBench.Problems.Command;

/// <summary>Tries a failed replication again.</summary>
internal static class Retry
{
    /// <param name="retries">How many tries may follow the first.</param>
    /// <param name="supervisor">Gives each try the whole time limit.</param>
    /// <param name="attempt">Makes one try, and is told whether it is the last.</param>
    public static Outcome Run(int retries, Supervisor supervisor, Func<bool, Outcome> attempt)
    {
        var outcome = attempt(retries == 0);
        for (var retry = 1; retry <= retries && outcome.Error is not null; retry++)
        {
            supervisor.Untimed(cancellation =>
            {
                cancellation.ThrowIfCancellationRequested();
                return true;
            });
            outcome = attempt(retry == retries);
        }

        return outcome.Error is { } error && retries > 0
            ? Outcome.Failure($"{error}\nIt was tried {retries + 1} times.")
            : outcome;
    }
}
