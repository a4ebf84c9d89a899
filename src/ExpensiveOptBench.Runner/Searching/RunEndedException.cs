using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>A plug-in has broken the contract or a limit, which ends its run.</summary>
internal sealed class RunEndedException(string message, string status = Status.Failed, bool replayable = true)
    : Exception(message)
{
    public EndRecord ToRecord(double optimiserSeconds) => new(status, Message, optimiserSeconds, replayable);
}
