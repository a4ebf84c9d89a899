using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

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
    /// <param name="standing">How a stored run stands.</param>
    /// <exception cref="ResultsException">The folder holds something else.</exception>
    public FolderContents(string folder, Manifest wanted, Func<RunKey, RunStanding> standing)
    {
        if (!Manifest.ExistsIn(folder))
        {
            RefuseStrangers(folder);
            return;
        }

        Manifest = Manifest.Read(folder);
        var runs = Manifest.Runs().Select(run => (Key: run, Standing: standing(run))).ToList();
        ReplacedProblems = Replaced(
            Manifest.Problems, wanted.Problems, runs.ToLookup(run => run.Key.Problem, run => run.Standing));
        ReplacedOptimisers = Replaced(
            Manifest.Optimisers, wanted.Optimisers, runs.ToLookup(run => run.Key.Optimiser, run => run.Standing));
        var kept = Manifest with
        {
            Problems = [.. Manifest.Problems.Where(entry => !ReplacedProblems.Contains(entry.Label))],
            Optimisers = [.. Manifest.Optimisers.Where(entry => !ReplacedOptimisers.Contains(entry.Label))],
        };
        RefuseDifferences(folder, kept, wanted);
    }

    /// <summary>Null if the folder holds no study yet.</summary>
    public Manifest? Manifest { get; }

    public HashSet<string> ReplacedProblems { get; } = [];

    public HashSet<string> ReplacedOptimisers { get; } = [];

    private static HashSet<string> Replaced(
        IEnumerable<PluginEntry> stored, IEnumerable<PluginEntry> wanted, ILookup<string, RunStanding> runs) =>
        [
            .. from before in stored
               join now in wanted on before.Label equals now.Label
               where runs.Contains(now.Label) && StudyDifference.Between(before, now).Any()
               where MayReplace(before, now, runs[now.Label])
               select now.Label,
        ];

    // Neither a repaired entry nor an optimiser's next version may be mixed with results that stand.
    private static bool MayReplace(PluginEntry before, PluginEntry now, IEnumerable<RunStanding> runs) =>
        before is not ProblemEntry && before.Version != now.Version && StudyDifference.IsSameChoice(before, now)
            ? !runs.Contains(RunStanding.Ended)
            : runs.All(run => run == RunStanding.Retried);

    private static void RefuseStrangers(string folder)
    {
        if (Array.Find(OurFiles, name => Path.Exists(Path.Combine(folder, name))) is { } found)
        {
            throw new ResultsException(
                $"{folder}: holds {found} but no {Manifest.FileName}, so it is not this study's. "
                + "Choose another folder with --out.");
        }
    }

    private static void RefuseDifferences(string folder, Manifest stored, Manifest wanted)
    {
        var differences = StudyDifference.Between(stored, wanted).ToList();
        if (stored.Shard != wanted.Shard)
        {
            differences.Add(stored.Shard is null ? "it holds the whole study, not a shard" : $"it holds shard {stored.Shard}");
        }

        if (differences.Count > 0)
        {
            throw new ResultsException(
                $"{folder}: holds a different study, which will not be overwritten: {string.Join("; ", differences)}. "
                + "Choose another folder with --out, or undo the change. Problems, optimisers and repeats may be added, and "
                + "budgets and the assessment's replications may be raised.");
        }
    }
}
