using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>
/// All that a worker needs to set itself up. The study's content comes from the manifest, never again from its file.
/// </summary>
internal sealed record WorkerSetup(string ResultsFolder, string StudyPath, string BuiltInFolder);

/// <summary>Does jobs on the calling thread, with plug-in instances of its own.</summary>
internal sealed class JobExecutor : IDisposable
{
    private readonly Manifest manifest;
    private readonly StudyDefinition study;
    private readonly JournalFolder journals;
    private readonly SlotWorkers slotWorkers;
    private readonly JobLog log;
    private readonly HashSet<(PluginKind, string)> compared = [];

    // The labels of the problems that are set up, the one last used at the end.
    private readonly List<string> open = [];

    public JobExecutor(WorkerSetup setup, bool isIsolated, CancellationToken cancellation = default)
    {
        manifest = Manifest.Read(setup.ResultsFolder);
        study = new StudyDefinition(SourceNode.Of(manifest.Study!.Value), setup.StudyPath, setup.BuiltInFolder);
        journals = new JournalFolder(setup.ResultsFolder);
        log = new JobLog(setup.ResultsFolder);
        Activity = new WorkerActivity(study.File.Limits, cancellation);
        slotWorkers = new(setup, Activity, isIsolated, cancellation);
    }

    public WorkerActivity Activity { get; }

    /// <summary>
    /// Whether an exception from <see cref="Execute"/> means that no job can go on, rather than a fault of this one.
    /// </summary>
    public static bool StopsTheStudy(Exception error) =>
        error is IOException or UnauthorizedAccessException or ResultsException or InputException or StudyStoppedException;

    /// <summary>The result says how a run ended, or which outage has put the job off.</summary>
    public JobResult Execute(Job job)
    {
        log.Begin(job);
        try
        {
            MakeRoomFor(job.Problem);
            var problem = SetUp(() => study.Problem(job.Problem));
            problem.Entry = manifest.Rules == Manifest.FirstRules ? problem.Entry.UnderFirstRules() : problem.Entry;
            RequireUnchanged(PluginKind.Problem, manifest.Problem(job.Problem), _ => problem.Entry);
            return job.Kind switch
            {
                JobKind.Run => new(Run(job.Runs[0], problem)),
                JobKind.Replicate => new(End: null) { Evaluation = Replicate(job.Replication!, problem) },
                _ => Assess(job, problem),
            };
        }
        catch (OutageException outage)
        {
            return new(new(OutageException.Status, outage.Message, 0, Replayable: true));
        }
        finally
        {
            Activity.Reset();
            log.Flush();
        }
    }

    public void Dispose()
    {
        slotWorkers.Dispose();
        study.Dispose();
        log.Dispose();
    }

    private void MakeRoomFor(string problem)
    {
        open.Remove(problem);
        open.Add(problem);
        if (open is [var oldest, ..] && open.Count > StudyDefinition.MostOpenProblems)
        {
            open.RemoveAt(0);
            compared.Remove((PluginKind.Problem, oldest));
            study.Release(study.File.Problems.First(choice => choice.Label == oldest));
        }
    }

    private T SetUp<T>(Func<T> entry)
    {
        Activity.EnterSetUp();
        var ready = entry();
        Activity.Reset();
        return ready;
    }

    private EndRecord Run(RunKey run, ProblemSetup problem)
    {
        var optimiser = SetUp(() => study.Optimiser(run.Optimiser));
        var entry = manifest.Optimisers.First(one => one.Label == run.Optimiser);
        RequireUnchanged(PluginKind.Optimiser, entry, optimiser.Describe);
        optimiser.RequireSameFiles();
        var seeds = new Seeds(manifest, run.Problem, run.Repeat);
        var witnesses = new Witnesses(manifest, run.Problem, journals, (journals.Of(run), seeds.Search));
        var simulator = new Simulator(problem, seeds.Search, Activity, witnesses);
        var entrant = new Entrant(context => Create(optimiser, context, problem.Task), optimiser.UsesHistory);
        var slots = manifest.SimulatedClock
            ? new(entry.Parallel ?? 1, _ => new VirtualSlots(entry.Parallel ?? 1, problem, seeds.Search))
            : slotWorkers.For(problem.Entry, entry.Parallel, seeds.Search);
        return JournalledRun.Finish(journals.Of(run), simulator, slots, entrant, seeds, Activity);
    }

    private JobResult Assess(Job job, ProblemSetup problem)
    {
        var assessor = new Assessor(job, problem, manifest, journals);
        assessor.Run(Activity, slotWorkers.For(problem.Entry, manifest.RealSlots, assessor.StreamsKey));
        return new(End: null);
    }

    private EvaluationRecord Replicate(Replication wanted, ProblemSetup problem)
    {
        var (result, overrun) = new Simulator(problem, wanted.StreamsKey, Activity)
            .Simulate(Point.Of(wanted.X), wanted.Fidelity, wanted.Number);
        return overrun is null ? result : result with { Objective = double.NaN, Outputs = [], Error = overrun };
    }

    private IOptimiser Create(Configured optimiser, OptimiserContext context, SearchTask whole)
    {
        // After a restart, less may be left than the optimiser would accept. It is then cut short, as any can be.
        var isTooLittle = context.Task.Budget < whole.Budget
            && (context.Task.Budget < 1 || StudyResolver.WhyNot(optimiser, context.Task) is not null);
        return optimiser.CreateOptimiser(context with
        {
            Task = isTooLittle ? context.Task with { Budget = whole.Budget } : context.Task,
            Folder = study.Folder,
            Optimisers = study.Catalogue,
            TimeLimit = Activity.Limits.OptimiserSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        });
    }

    // A worker may start days after the study did, and reads the plug-ins and their files afresh.
    private void RequireUnchanged(PluginKind kind, PluginEntry stored, Func<PluginEntry, PluginEntry> now)
    {
        if (compared.Add((kind, stored.Label)) && StudyDifference.Between(stored, now(stored)).FirstOrDefault() is { } change)
        {
            throw new InputException(
                $"Since the study began, {Plugin.Noun(kind)} \"{stored.Label}\" {change}. Put it back to go on, or start again "
                + "with --fresh.");
        }
    }
}
