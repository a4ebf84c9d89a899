using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>How thoroughly to audit, and how to run.</summary>
internal sealed record AuditSettings(RunSettings Rerun)
{
    /// <summary>Where the study lies, if it or the results have moved.</summary>
    public string? StudyFolder { get; init; }

    /// <summary>Where the built-ins lie; null for the usual place.</summary>
    public string? BuiltInFolder { get; init; }

    /// <summary>How many runs to make again; null for all.</summary>
    public int? Sample { get; init; }

    /// <summary>Chooses the sample.</summary>
    public long Seed { get; init; }
}

/// <summary>Checks a results folder against itself, its journal, its study and a rerun. It only ever reads the folder.</summary>
internal sealed class Audit(ResultsFolder results, AuditSettings settings) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eob-");
    private readonly Findings findings = new();

    public Findings Run(CancellationToken cancellation)
    {
        var readable = CheckTables();
        if (readable)
        {
            CheckJournal(cancellation);
        }

        using var study = SetUpStudy();
        if (study is not null && CheckStudy(study) && readable)
        {
            Rerun(study, cancellation);
        }
        else if (findings.Faults.Count > 0)
        {
            findings.Unchecked.Add("No run was made again, because of the faults.");
        }

        return findings;
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private bool CheckTables()
    {
        var checks = new TableChecks(results);
        if (!findings.Check("The tables hold the manifest's runs, and no others.", checks.Strays))
        {
            return false;
        }

        findings.UncheckedIf(!results.IsComplete, "The study is unfinished, so only the runs that have ended were checked.");
        findings.UncheckedIf(!results.Has(Schemas.Evaluations), $"Single evaluations: {Schemas.Evaluations.FileName} is absent.");
        findings.UncheckedIf(!results.Has(Schemas.Iterations), $"Methods' iterations: {Schemas.Iterations.FileName} is absent.");
        findings.Check("No run spent more than its budget.", checks.Overspent);
        findings.Check("The tables agree with each other.", () => checks.Inconsistent(NewFolder("tally")));
        return true;
    }

    private void CheckJournal(CancellationToken cancellation)
    {
        var journal = new JournalFolder(results.Path);
        if (!journal.Exists)
        {
            findings.Unchecked.Add("There is no journal to compare the tables with.");
            return;
        }

        findings.Check("The tables agree with the journal.", () =>
        {
            var folder = NewFolder("journal");
            TableSet.Publish(folder, results.Manifest, [new JournalledRuns(journal, results.Manifest)], cancellation);
            var stored = results.Runs().Select(run => run.RunId).ToList();
            var both = stored.Intersect(Schemas.Runs.Read(folder).Select(run => run.RunId)).ToList();
            findings.UncheckedIf(both.Count < stored.Count, $"The journal lacks {stored.Count - both.Count} of the runs.");
            return new TableComparison(results, folder, "the journal gives").Differences(both);
        });
    }

    private Study? SetUpStudy()
    {
        if (results.Manifest.ImportedFrom is { } source)
        {
            findings.Unchecked.Add($"The runs were imported from {source}, so they cannot be made again.");
            return null;
        }

        try
        {
            var (root, path) = StoredStudy.Locate(results, settings.StudyFolder);
            return new Study(root, path, settings.BuiltInFolder);
        }
        catch (InputException error)
        {
            findings.Faults.Add(
                "The study cannot be set up again. If its plug-ins and data have moved, name their folder with --study-folder.\n"
                + error.Message);
            return null;
        }
    }

    private bool CheckStudy(Study study)
    {
        var (stored, made) = (results.Manifest, study.ManifestUnder(results.Manifest.Rules));
        var hashes = made.Problems.Concat(made.Optimisers).Select(entry => entry.Hash).ToHashSet();
        var rebuilt = stored.Problems.Concat(stored.Optimisers).Where(entry => entry.BuiltIn && !hashes.Contains(entry.Hash))
            .Select(entry => entry.Id).Distinct().ToList();
        findings.UncheckedIf(
            rebuilt.Count > 0,
            $"The hashes of {string.Join(", ", rebuilt)} are not those of this build of eob, so only versions were compared.");
        findings.UncheckedIf(
            stored.Platform != made.Platform,
            $"The runs were made on {stored.Platform}. On another platform their last digits, and so their paths, may differ.");
        return findings.Check(
            "The manifest agrees with its study: seed, budgets, frozen anchors, and the hashes of plug-ins and data.",
            () => new ManifestComparison("its study gives").OfStudy(stored, made));
    }

    private void Rerun(Study study, CancellationToken cancellation)
    {
        var stored = results.Runs().ToList();
        var older = OlderOptimisers(study.Manifest);
        var chosen = Choose(stored.FindAll(run => !older.Contains(run.Optimiser)));
        List<RunRow> again = [];
        if (chosen.Count > 0)
        {
            var only = settings.Rerun with
            {
                Folder = NewFolder("rerun"),
                Only = run => chosen.Contains(run.Id),
                Rules = results.Manifest.Rules,
            };
            using var rerun = study.Run(only, cancellation);
            again = [.. rerun.Runs().Where(run => run.Status != Status.Timeout)];
            findings.Unchecked.AddRange(
                chosen.Except(again.Select(run => run.RunId)).Select(run => $"Run {run} ran out of time here."));
            CompareRerun(rerun, again, stored.Count);
        }

        var (left, covered) = (stored.Count - again.Count, again.Select(run => run.Problem).ToHashSet());
        findings.UncheckedIf(left > 0, $"{left} of {stored.Count} runs were not made again.");
        findings.Unchecked.AddRange(results.Manifest.Problems
            .Where(problem => problem.Anchors is { Provisional: true, Baseline: not null } && !covered.Contains(problem.Label))
            .Select(problem => $"The estimated anchors of \"{problem.Label}\" were not made again."));
        findings.UncheckedIf(
            left > 0 && results.Manifest.Problems.Any(problem => problem.Playoff is not null),
            "The play-offs for the best plans were not held again, as they need every run.");
    }

    private HashSet<string> OlderOptimisers(Manifest made)
    {
        var older = results.Manifest.Optimisers.Zip(made.Optimisers)
            .Where(pair => pair.First.Version != pair.Second.Version || pair.First.EarlierVersions is not null)
            .Select(pair => pair.First.Label)
            .ToHashSet();
        findings.Unchecked.AddRange(older.Select(label => $"Runs of \"{label}\" were made by an earlier version of it."));
        return older;
    }

    // Where a run is stopped by the clock depends on the machine, so it cannot be expected to stop there again.
    private HashSet<string> Choose(List<RunRow> stored)
    {
        findings.Unchecked.AddRange(
            stored.Where(run => run.Status == Status.Timeout).Select(run => $"Run {run.RunId} is stored as timed out."));
        string[] ids = [.. stored.Where(run => run.Status != Status.Timeout).Select(run => run.RunId)];
        new RandomStream(StreamKey.Derive(0, settings.Seed)).Shuffle(ids.AsSpan());
        return [.. ids.Take(settings.Sample ?? ids.Length)];
    }

    private void CompareRerun(ResultsFolder rerun, List<RunRow> again, int all)
    {
        const string says = "running it again gives";
        var manifests = new ManifestComparison(says);
        var tables = new TableComparison(results, rerun.Path, says)
        {
            Compares = (_, column) => !column.EndsWith("_seconds", StringComparison.Ordinal),
        };

        // An unfinished study has not stored its estimated anchors yet.
        var anchored = results.Manifest.Problems.Where(problem =>
            (results.IsComplete || problem.Anchors.Baseline is not null) && again.Exists(run => run.Problem == problem.Label));
        var playedOff = results.Manifest.Problems.Where(problem => problem.Playoff is not null && again.Count == all);
        findings.Check(
            $"{again.Count} of {all} runs were made again, and gave the same results and anchors.",
            () => tables.Differences(again.ConvertAll(run => run.RunId))
                .Concat(anchored.SelectMany(problem => manifests.OfAnchors(problem, rerun.Manifest.Problem(problem.Label))))
                .Concat(playedOff.SelectMany(problem => manifests.OfPlayoff(problem, rerun.Manifest.Problem(problem.Label)))));
    }

    private string NewFolder(string name) => scratch.CreateSubdirectory(name).FullName;
}
