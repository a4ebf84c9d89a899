namespace ExpensiveOptBench.Problems.Command;

/// <summary>Keeps to <c>concurrent</c>. All entries in one study folder that have the same command share its turns.</summary>
/// <param name="concurrent">The most turns at once; null for no limit.</param>
/// <param name="command">The program and its arguments, without the launcher.</param>
/// <param name="context">The problem's.</param>
internal sealed class Turns(int? concurrent, IReadOnlyList<string> command, ProblemContext context)
{
    private readonly Lazy<LockFolder> locks = new(() => LockFolder.Open(context));
    private readonly string key = LockFolder.KeyOf(command);

    /// <summary>Waits, against no time limit, for a turn that lasts until it is disposed; null if there is no limit.</summary>
    public IDisposable? Take() => concurrent is not { } most ? null : context.Supervisor.Untimed(cancellation =>
    {
        // Only the head of the queue looks for a turn, so that one who has just had a turn cannot take the next as well.
        using var head = locks.Value.Lock($"{key}.queue", cancellation);
        var tries = Enumerable.Range(1, most).Select(n => locks.Value.TryLock($"{key}.turn{n}"));
        return LockFolder.Await(() => tries.FirstOrDefault(turn => turn is not null), cancellation);
    });
}
