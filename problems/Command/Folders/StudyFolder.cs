namespace ExpensiveOptBench.Problems.Command;

/// <summary>Lets copies of a program share the study's folder for as long as none of them writes there.</summary>
/// <remarks>
/// Whoever finds the folder empty of programs records its state. Others may join only while it is still in that state. If it has
/// changed when a program ends, the value stands only if nobody joined. Nobody can tell who wrote, so each of the programs is
/// then run alone, until one such run writes nothing.
/// </remarks>
internal sealed class StudyFolder(IReadOnlyList<string> command, ProblemContext context, Lazy<LockFolder> locks)
{
    private const string Occupied = "folder", Queue = "folder.queue", Recorded = "folder.state", Joined = "folder.joined";

    // Most programs that write do so at once. Waiting this long before the first overlap saves running them twice.
    private const double HeadStartSeconds = 0.5;

    private readonly string suspected = $"{LockFolder.KeyOf(command)}.writes";
    private bool hasWritten;
    private bool hasWarned;
    private bool hasLeftItUntouched;

    private bool MustRunAlone => hasWritten || File.Exists(locks.Value.PathTo(suspected));

    /// <summary>Evaluates in the study's folder, and again if the program overlapped with one that wrote there.</summary>
    public Outcome Guard(Func<Outcome> evaluate)
    {
        for (var discarded = 0; ; discarded++)
        {
            using var visit = context.Supervisor.Untimed(cancellation => Enter(insistAlone: discarded > 1, cancellation));
            var outcome = evaluate();
            if (context.Supervisor.Untimed(_ => WasUndisturbed(visit)))
            {
                return outcome;
            }
        }
    }

    /// <summary>For one who watches the folder itself: its place there, or null if it must wait for its turn.</summary>
    public IDisposable? TryJoinUnchecked()
    {
        var held = MustRunAlone ? null : locks.Value.TryLock(Occupied, shared: true);
        if (held is not null && !File.Exists(locks.Value.PathTo(Joined)))
        {
            Mark(Joined);
        }

        return held;
    }

    /// <summary>Has the program's copies run alone, until one such run writes nothing.</summary>
    public void Suspect() => Mark(suspected);

    /// <summary>
    /// Evaluates in a private folder. Until the study's folder has once stayed as it was, it looks out for a script that goes
    /// back there. If a file there is rewritten, the replication is made again alone, which shows whether the program did it.
    /// A file that is new or has grown is far more often a log, which must not cost the copies their speed.
    /// </summary>
    public Outcome ExpectUntouched(Func<Outcome> evaluate)
    {
        if (hasLeftItUntouched && !MustRunAlone)
        {
            return evaluate();
        }

        for (var isRepeat = false; ; isRepeat = true)
        {
            using var visit = context.Supervisor.Untimed(cancellation => Watch(isRepeat, cancellation));
            var outcome = evaluate();
            var after = context.Supervisor.Untimed(_ => FolderState.Of(context.Folder));
            if (visit.Before.FirstRewrite(after) is not { } change)
            {
                var addition = visit.Before.FirstChange(after);
                hasLeftItUntouched = addition is null;
                WarnOnce(addition);
                Acquit(visit);
                return outcome;
            }

            Suspect();
            if (visit.IsAlone)
            {
                hasWritten = true;
                context.Supervisor.Warn(
                    "the program leaves its private folder and writes in the study's, so only one copy of it runs at a time. "
                    + $"To go faster, make it work where it is started.\n{change}");
                return outcome;
            }
        }

        // Such scripts are rare, so nobody waits for a head start. The lock keeps a repeat from overlapping others' first tries.
        Visit Watch(bool insistAlone, CancellationToken cancellation)
        {
            using var head = locks.Value.Lock(Queue, cancellation);
            var alone = false;
            var held = LockFolder.Await(
                () => locks.Value.TryLock(Occupied, shared: !(alone = insistAlone || MustRunAlone)), cancellation);
            Mark(Joined);
            return new(held, FolderState.Of(context.Folder), alone);
        }
    }

    private void WarnOnce(string? change)
    {
        if (change is not null && !hasWarned)
        {
            hasWarned = true;
            context.Supervisor.Warn(
                "the study's folder changed while the program ran in its private one. A log does no harm. But if the program "
                + "reads values back from there, its copies may have swapped them: make it work where it is started, and start "
                + $"again with --fresh.\n{change}");
        }
    }

    private Visit Enter(bool insistAlone, CancellationToken cancellation)
    {
        // Only the head of the queue may enter, so one who must be alone is not kept out for ever by others joining.
        using var head = locks.Value.Lock(Queue, cancellation);
        var (began, mayJoin) = (AwakeClock.Seconds, true);
        return LockFolder.Await(
            () =>
            {
                var alone = insistAlone || MustRunAlone;
                var isHeadStartOver = hasLeftItUntouched || AwakeClock.Seconds - began > HeadStartSeconds
                    || File.Exists(locks.Value.PathTo(Joined));
                return TryBeFirst(alone, cancellation) ?? (!alone && mayJoin && isHeadStartOver ? TryJoin(ref mayJoin) : null);
            },
            cancellation);
    }

    private Visit? TryBeFirst(bool alone, CancellationToken cancellation)
    {
        FolderState state;
        using (var empty = locks.Value.TryLock(Occupied))
        {
            if (empty is null)
            {
                return null;
            }

            state = FolderState.Of(context.Folder);
            state.Save(locks.Value.PathTo(Recorded));
            File.Delete(locks.Value.PathTo(Joined));
        }

        if (state.IsPartial)
        {
            context.Supervisor.Warn(
                $"{context.Folder} holds too many files to watch them all. If the program writes deep below it, add "
                + "\"folder\": \"private\", and if it does not, \"folder\": \"shared\".");
        }

        return new(LockFolder.Await(() => locks.Value.TryLock(Occupied, shared: !alone), cancellation), state, alone);
    }

    private Visit? TryJoin(ref bool mayJoin)
    {
        if (locks.Value.TryLock(Occupied, shared: true) is not { } held)
        {
            return null;
        }

        var state = FolderState.Load(locks.Value.PathTo(Recorded));
        if (state is not null && state.FirstChange(FolderState.Of(context.Folder)) is null)
        {
            Mark(Joined);
            return new(held, state, IsAlone: false);
        }

        held.Dispose();
        mayJoin = false;
        return null;
    }

    private bool WasUndisturbed(Visit visit)
    {
        if (visit.Before.FirstChange(FolderState.Of(context.Folder)) is not { } change)
        {
            hasLeftItUntouched = true;
            Acquit(visit);
            return true;
        }

        Suspect();
        if (File.Exists(locks.Value.PathTo(Joined)))
        {
            return false;
        }

        hasWritten = true;
        context.Supervisor.Warn(
            "the program writes in the study's folder, so only one copy of it runs at a time. To go faster, add \"folder\": "
            + $"\"private\" to its options, or \"folder\": \"shared\" if its copies cannot disturb each other.\n{change}");
        return true;
    }

    // A run alone that did no harm lets the copies share the folder again.
    private void Acquit(Visit visit)
    {
        if (visit.IsAlone && !hasWritten)
        {
            File.Delete(locks.Value.PathTo(suspected));
        }
    }

    private void Mark(string name) => locks.Value.TryLock(name, shared: true)?.Dispose();

    private sealed record Visit(FileStream Held, FolderState Before, bool IsAlone) : IDisposable
    {
        public void Dispose() => Held.Dispose();
    }
}
