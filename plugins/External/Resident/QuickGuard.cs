using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>
/// Guards every replication in the study's folder. <see cref="StudyFolder.Guard"/> costs many quick replications, so a program
/// that has not been seen to write goes without it, and any replication during which something is written is made again.
/// </summary>
internal sealed class QuickGuard(StudyFolder studyFolder, ProblemContext context) : IDisposable
{
    // A program that always writes is found out in these, and so is not run twice.
    private const int FirstGuarded = 3;

    private FolderAlarm? alarm;
    private FolderState? known;
    private int guarded;

    public Outcome Guard(Func<Outcome> evaluate)
    {
        if (guarded >= FirstGuarded && UnlessDisturbed(evaluate) is { } quick)
        {
            return quick;
        }

        var outcome = studyFolder.Guard(evaluate);
        (guarded, known) = (Math.Min(guarded + 1, FirstGuarded), null);
        return outcome;
    }

    public void Dispose() => alarm?.Dispose();

    private Outcome? UnlessDisturbed(Func<Outcome> evaluate)
    {
        using var held = studyFolder.TryJoinUnchecked();
        if (held is null)
        {
            return null;
        }

        // Without an alarm, the look after the last replication serves as the one before this.
        alarm ??= new();
        var hasRung = alarm.IsArmed && alarm.HasRung();
        var before = known is null || hasRung ? Look(alarm) : known;
        var outcome = evaluate();
        if (!alarm.HasRung() || before.FirstChange(Look(alarm)) is null)
        {
            return outcome;
        }

        studyFolder.Suspect();
        return null;
    }

    private FolderState Look(FolderAlarm watching) => known = context.Supervisor.Untimed(_ =>
    {
        var state = FolderState.Of(context.Folder);
        watching.Watch(state.Folders.Select(name => Path.Combine(context.Folder, name)));
        return state;
    });
}
