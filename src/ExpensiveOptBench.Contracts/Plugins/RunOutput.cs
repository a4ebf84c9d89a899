namespace ExpensiveOptBench.Contracts;

/// <summary>
/// For plug-ins that start other programs. What a plug-in itself prints to the console reaches the run's log without this.
/// </summary>
public static class RunOutput
{
    private static readonly AsyncLocal<TextWriter?> Current = new();

    /// <summary>Whether a person is debugging, so that prints should show at once and a program may use the terminal.</summary>
    public static bool IsForeground { get; internal set; }

    /// <summary>
    /// The log of the run that the caller works for, which any thread may write to. In the foreground it is the terminal, and
    /// outside a run it keeps nothing.
    /// </summary>
    public static TextWriter Log => IsForeground ? Console.Error : Current.Value ?? TextWriter.Null;

    /// <summary>The log of this thread, and of the threads and tasks that it goes on to start.</summary>
    internal static TextWriter? Own
    {
        get => Current.Value;
        set => Current.Value = value;
    }
}
