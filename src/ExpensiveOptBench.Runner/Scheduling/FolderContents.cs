using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Histories;

namespace ExpensiveOptBench.Runner.Scheduling;

internal enum RunStanding
{
    Unfinished,
    Ended,

    /// <summary>It has failed, and is to be tried again.</summary>
    Retried,
}

/// <summary>What a results folder already holds, once it is known that the wanted study can be added to it.</summary>
internal sealed class FolderContents
{
    private static readonly string[] OurFiles = [.. Schemas.FileNames, JournalFolder.FolderName, "leaderboard.md", "report.html"];

    /// <param name="folder">The results folder, which need not exist.</param>
    /// <param name="wanted">The study to be run into it.</param>
    /// <param name="look">What the folder holds of a run.</param>
    /// <param name="retryFailed">Whether failed runs are to be tried again.</param>
    /// <exception cref="ResultsException">The folder holds something else.</exception>
    public FolderContents(string folder, Manifest wanted, Func<RunKey, StoredRun> look, bool retryFailed)
    {
        if (!Manifest.ExistsIn(folder))
        {
            RefuseStrangers(folder, wanted);
            return;
        }

        Manifest = Manifest.Read(folder);

        // Looking at a run reads its whole journal, so it is done only for an entry that has changed.
        var runs = Manifest.Runs();
        var (byProblem, byOptimiser) = (runs.ToLookup(run => run.Problem), runs.ToLookup(run => run.Optimiser));
        RunStanding Standing(RunKey run) => StandingOf(look(run), retryFailed);
        decimal MostSpent(ProblemEntry problem) =>
            byProblem[problem.Label].Select(run => look(run).Spent(problem)).DefaultIfEmpty().Max();

        ReplacedProblems = Replaced(Manifest.Problems, wanted.Problems, byProblem, Standing);
        ReplacedOptimisers = Replaced(Manifest.Optimisers, wanted.Optimisers, byOptimiser, Standing);
        var kept = Manifest with
        {
            Problems =
            [
                .. Manifest.Problems.Where(entry => !ReplacedProblems.Contains(entry.Label))
                    .Select(entry => WithLoweredBudget(entry, wanted, MostSpent)),
            ],
            Optimisers = [.. Manifest.Optimisers.Where(entry => !ReplacedOptimisers.Contains(entry.Label))],
        };
        RefuseDifferences(folder, kept, wanted, MostSpent);
    }

    /// <summary>Null if the folder holds no study yet.</summary>
    public Manifest? Manifest { get; }

    public HashSet<string> ReplacedProblems { get; } = [];

    public HashSet<string> ReplacedOptimisers { get; } = [];

    /// <exception cref="ResultsException">The folder is one that the study reads as a history.</exception>
    public static void RefuseAsHistory(string folder, IEnumerable<ProblemHistory> histories)
    {
        if (histories.Any(history => Path.GetRelativePath(history.FullPath, folder) == "."))
        {
            throw new ResultsException(
                $"{folder}: is the study's history, so it cannot also take its results. Choose another folder with --out. "
                + "To go on with the runs that it holds, remove \"history\" and raise the budget.");
        }
    }

    private static RunStanding StandingOf(StoredRun run, bool retryFailed) =>
        run.Status is null ? RunStanding.Unfinished : retryFailed && run.HasFailed ? RunStanding.Retried : RunStanding.Ended;

    // A budget may be lowered as far as no run has used it, which undoes one that was raised by mistake.
    private static ProblemEntry WithLoweredBudget(ProblemEntry stored, Manifest wanted, Func<ProblemEntry, decimal> spent) =>
        wanted.Problems.FirstOrDefault(one => one.Label == stored.Label) is { } now
        && now.Budget < stored.Budget && now.Budget >= spent(stored)
            ? stored with { Budget = now.Budget }
            : stored;

    private static HashSet<string> Replaced(
        IEnumerable<PluginEntry> stored,
        IEnumerable<PluginEntry> wanted,
        ILookup<string, RunKey> runs,
        Func<RunKey, RunStanding> standing) =>
        [
            .. from before in stored
               join now in wanted on before.Label equals now.Label
               where runs.Contains(now.Label) && StudyDifference.Between(before, now).Any()
               where MayReplace(before, now, runs[now.Label].Select(standing))
               select now.Label,
        ];

    // Neither a repaired entry nor an optimiser's next version may be mixed with results that stand.
    private static bool MayReplace(PluginEntry before, PluginEntry now, IEnumerable<RunStanding> runs) =>
        before is not ProblemEntry && before.Version != now.Version && StudyDifference.IsSameChoice(before, now)
            ? !runs.Contains(RunStanding.Ended)
            : runs.All(run => run == RunStanding.Retried);

    private static void RefuseStrangers(string folder, Manifest wanted)
    {
        var hasHistory = wanted.Problems.Any(problem => problem.History is not null);
        string[] ours = [.. OurFiles, .. hasHistory ? StoredHistory.FileNames : []];
        if (Array.Find(ours, name => Path.Exists(Path.Combine(folder, name))) is { } found)
        {
            throw new ResultsException(
                $"{folder}: holds {found} but no {Manifest.FileName}, so it is not this study's. "
                + "Choose another folder with --out.");
        }
    }

    private static void RefuseDifferences(string folder, Manifest stored, Manifest wanted, Func<ProblemEntry, decimal> spent)
    {
        var differences = StudyDifference.Between(stored, wanted).ToList();
        differences.AddRange(
            from before in stored.Problems
            join now in wanted.Problems on before.Label equals now.Label
            where before.Budget > now.Budget && spent(before) < before.Budget
            select FormattableString.Invariant($"a run on \"{now.Label}\" has spent {spent(before)}"));
        if (stored.Shard != wanted.Shard)
        {
            differences.Add(stored.Shard is null ? "it holds the whole study, not a shard" : $"it holds shard {stored.Shard}");
        }

        if (differences.Count > 0)
        {
            throw new ResultsException(
                $"{folder}: holds a different study, which will not be overwritten: {string.Join("; ", differences)}. "
                + "Set it aside and start again with --fresh, choose another folder with --out, or undo the change. "
                + "Problems, optimisers and repeats may be added, and the assessment's replications may be raised. "
                + "A budget must cover what each run has spent.");
        }
    }
}
