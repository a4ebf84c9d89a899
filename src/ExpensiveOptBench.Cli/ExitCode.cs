namespace ExpensiveOptBench.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Done as far as possible, but a run or a check failed.</summary>
    public const int Failed = 1;

    /// <summary>Nothing was run.</summary>
    public const int BadInput = 2;

    public const int Interrupted = 130;
}
