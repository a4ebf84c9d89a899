using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Runner.Scheduling;

/// <summary>What a results folder already holds, once it is known that the wanted study can be added to it.</summary>
internal sealed class FolderContents
{
    private static readonly string[] OurFiles = [.. Schemas.FileNames, JournalFolder.FolderName, "leaderboard.md", "report.html"];

    /// <param name="folder">The results folder, which need not exist.</param>
    /// <param name="wanted">The study to be run into it.</param>
    /// <param name="isRetried">Whether a stored run has failed, and is to be tried again.</param>
    /// <exception cref="ResultsException">The folder holds something else.</exception>
    public FolderContents(string folder, Manifest wanted, Func<RunKey, bool> isRetried)
    {
        if (!Manifest.ExistsIn(folder))
        {
            RefuseStrangers(folder);
            return;
        }

        Manifest = Manifest.Read(folder);
        var runs = Manifest.Runs().Select(run => (Key: run, Retried: isRetried(run))).ToList();
        ReplacedProblems = Replaced(
            Manifest.Problems, wanted.Problems, runs.ToLookup(run => run.Key.Problem, run => run.Retried));
        ReplacedOptimisers = Replaced(
            Manifest.Optimisers, wanted.Optimisers, runs.ToLookup(run => run.Key.Optimiser, run => run.Retried));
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

    // An entry whose every run is being retried has no results to be mixed with, so a repaired one may take its place.
    private static HashSet<string> Replaced(
        IEnumerable<PluginEntry> stored, IEnumerable<PluginEntry> wanted, ILookup<string, bool> retried) =>
        [
            .. from before in stored
               join now in wanted on before.Label equals now.Label
               where retried.Contains(now.Label) && !retried[now.Label].Contains(false)
               where StudyDifference.Between(before, now).Any()
               select now.Label,
        ];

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
                + "Choose another folder with --out, or undo the change. Problems, optimisers and repeats may be added.");
        }
    }
}
