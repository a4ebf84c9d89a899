using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Conformance;

internal enum CheckStatus
{
    Passed,
    Skipped,
    Failed,
}

/// <param name="Status">How it went.</param>
/// <param name="Explanation">Why it was skipped or failed, and for a failure what to do.</param>
internal sealed record CheckResult(CheckStatus Status, string? Explanation = null)
{
    /// <summary>Passed if there is no fault.</summary>
    public static CheckResult Of(string? fault) => new(fault is null ? CheckStatus.Passed : CheckStatus.Failed, fault);

    public static CheckResult Skip(string reason) => new(CheckStatus.Skipped, reason);
}

/// <summary>One thing that the contract asks of a plug-in.</summary>
internal sealed record Check(string Name, Func<CheckResult> Test)
{
    /// <summary>Null if the plug-in has not returned within the limit. Its thread is then abandoned.</summary>
    public CheckResult? Run(TimeSpan limit)
    {
        CheckResult? result = null;
        var thread = new Thread(() =>
        {
            try
            {
                result = Test();
            }
            catch (Exception error)
            {
                result = CheckResult.Of(Failures.Describe(error));
            }
        })
        { IsBackground = true };
        thread.Start();
        return AwakeClock.Wait(limit, thread.Join) ? result : null;
    }
}
