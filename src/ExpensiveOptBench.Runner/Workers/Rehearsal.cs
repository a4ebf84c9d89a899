using System.Text.Json;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// Sets a study's entries up in a worker before the runner does so itself. A problem's constructor and an optimiser's checks
/// are plug-in code too, and one that hangs or crashes would otherwise take the runner with it, and leave no word of the cause.
/// </summary>
/// <param name="Study">The study file's content.</param>
/// <param name="StudyPath">Its full path.</param>
/// <param name="BuiltInFolder">Where the built-ins lie.</param>
/// <param name="Faulty">The entries to leave out, by their position among the problems and then the optimisers.</param>
internal sealed record Rehearsal(JsonElement Study, string StudyPath, string BuiltInFolder, List<int> Faulty)
{
    /// <summary>Rejects each entry that a worker does not survive.</summary>
    public static void Screen(StudyDefinition study)
    {
        var rehearsal = new Rehearsal(study.Root.Value, study.FullPath, study.Catalogue.BuiltInFolder, []);
        while (rehearsal.FirstFault(study.File.Limits.MemoryMb) is var (position, cause))
        {
            rehearsal.Faulty.Add(position);
            study.Reject(Entries(study)[position], cause);
        }
    }

    /// <summary>The worker's part. What plug-ins merely throw is passed over, since the runner reports that itself.</summary>
    public void Perform(StudyDefinition study, WorkerActivity activity, Action<int> announce)
    {
        List<SearchTask> tasks = [];
        foreach (var (position, choice) in Entries(study).Index().Where(entry => !Faulty.Contains(entry.Index)))
        {
            announce(position);
            activity.EnterSetUp();
            if (choice is ProblemChoice problem && study.Problem(problem) is { } setup)
            {
                tasks.Add(setup.Task);
                study.Release(problem);
            }
            else if (choice is OptimiserChoice optimiser && study.Optimiser(optimiser) is { } configured)
            {
                tasks.ForEach(task => _ = StudyResolver.WhyNot(configured, task) ?? StudyResolver.Departure(configured, task));
            }
        }

        activity.Reset();
    }

    private static List<Choice> Entries(StudyDefinition study) => [.. study.File.Problems, .. study.File.Optimisers];

    // A worker that dies before its first entry blames none: the run's own workers will report why they cannot start.
    private (int Position, string Cause)? FirstFault(int? memoryMb)
    {
        using var worker = new WorkerProcess(memoryMb, CancellationToken.None);
        worker.Channel.Send(new() { Rehearsal = this });
        int? current = null;
        WorkerMessage? message;
        while ((message = worker.Channel.Receive()) is { Result: null })
        {
            current = message.Entry ?? current;
        }

        return current is { } position && message is not { Result.CutShort: false }
            ? (position, message?.Result!.End!.Error ?? worker.PostMortem().Cause)
            : null;
    }
}
