namespace ExpensiveOptBench.Problems.Command;

/// <summary>A program's first process. Whoever takes one of its streams disposes of it.</summary>
internal interface IStartedProcess : IDisposable
{
    int Id { get; }

    Stream Input { get; }

    Stream Output { get; }

    Stream Errors { get; }

    /// <summary>Once it has ended. On Unix a signal gives 128 and its number.</summary>
    int ExitCode { get; }

    /// <summary>Whether the system has stopped it for using the terminal.</summary>
    bool WantsTerminal { get; }

    bool WaitForExit(TimeSpan time);

    void Kill();
}
