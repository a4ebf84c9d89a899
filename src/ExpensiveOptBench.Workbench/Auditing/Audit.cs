using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Binding;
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

    /// <summary>Whether entries run without the sandbox. That is for the auditor to say, and never for the folder.</summary>
    public bool IsUnconfined { get; init; }

    /// <summary>The auditor's folders in place of the study's runtimes; empty to use those.</summary>
    public IReadOnlyList<string> Runtimes { get; init; } = [];
}

/// <summary>Checks a results folder against itself, its journal, its study and a rerun. It only ever reads the folder.</summary>
internal sealed class Audit(ResultsFolder results, AuditSettings settings) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eob-");
    private readonly Findings findings = new();

    private bool IsFromOtherSystem =>
        results.Manifest.Platform.Contains("Windows", StringComparison.Ordinal) != OperatingSystem.IsWindows();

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
            RequireSandbox(study);
            new Rerun(results, study, settings, findings, scratch).Check(cancellation);
        }
        else if (findings.Faults.Count > 0)
        {
            findings.Unchecked.Add("No run was made again, because of the faults.");
        }

        return findings;
    }

    public void Dispose() => scratch.Delete(recursive: true);

    // A name without an ending is sim.exe or sim.cmd on Windows, and plain sim elsewhere.
    private static List<string> OtherPrograms(Manifest stored, Manifest made) =>
    [
        .. from pair in stored.Problems.Concat(stored.Optimisers).Zip(made.Problems.Concat(made.Optimisers))
           from file in pair.First.Files.Concat(pair.First.ImpliedFiles ?? pair.First.Files)
           where !Path.HasExtension(file.Key) && !PluginEntry.IsBuiltInVersion(file.Value)
           where file.Key != HistoryEntry.FileKey
           let now = pair.Second.Files.GetValueOrDefault(file.Key) ?? pair.Second.ImpliedFiles?.GetValueOrDefault(file.Key)
           where now != file.Value
           group file by file.Key into same
           select same.Key,
    ];

    private void RequireSandbox(Study study)
    {
        if (settings.Sample == 0 || study.Manifest.Sandbox is null)
        {
            return;
        }

        if (Runtimes.Of(study).FindAll(runtime => !Directory.Exists(runtime)) is [_, ..] absent)
        {
            throw new InputException(
                $"{Path.Combine(results.Path, Manifest.FileName)}: its entries ran with {string.Join(", ", absent)} among their "
                + "runtimes, which this machine lacks. Name your own copy of each runtime with --runtime, or give --sample 0 to "
                + "make no run again.");
        }

        study.Definition.RequireSandbox(results.Path);
        findings.UncheckedIf(
            settings.Runtimes.Count > 0, "Whether your runtimes are like the study's. Other versions may give other runs.");
    }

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
            root = root.With("sandbox", SourceNode.From(settings.IsUnconfined ? Manifest.Unconfined : Manifest.Confined));
            root = settings.Runtimes.Count > 0 ? Runtimes.Put(settings.Runtimes, root) : root;
            return new Study(root, path, settings.BuiltInFolder).SharingAnchorsAs(results.Manifest);
        }
        catch (InputException error) when (IsFromOtherSystem && error.Message.Contains("program \"", StringComparison.Ordinal))
        {
            findings.Unchecked.Add(
                $"No run was made again, as a program of the study is not one for this system.\n{error.Message}");
            return null;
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
        if (IsFromOtherSystem && OtherPrograms(stored, made) is [_, ..] programs)
        {
            findings.Unchecked.Add($"No run was made again, as {string.Join(", ", programs)} is another file on this system.");
            return false;
        }

        var hashes = made.Problems.Concat(made.Optimisers).Select(entry => entry.Hash).ToHashSet();
        var rebuilt = stored.Problems.Concat(stored.Optimisers).Where(entry => entry.BuiltIn && !hashes.Contains(entry.Hash))
            .Select(entry => entry.Id).Distinct().ToList();
        findings.UncheckedIf(
            rebuilt.Count > 0,
            $"The hashes of {string.Join(", ", rebuilt)} are not those of this build of eob, so only versions were compared.");
        findings.Unchecked.AddRange(StudyDifference.ChangedPrograms(stored, made)
            .Select(program => $"The program {program} is not the file that made the runs."));
        findings.UncheckedIf(
            stored.Sandbox == Manifest.Unconfined, "The entries ran without the sandbox, so they may have read the seed.");
        var comparison = new ManifestComparison("its study gives") { AllowsRounding = !stored.PortableArithmetic };
        return findings.Check(
            "The manifest agrees with its study: seed, budgets, frozen anchors, and the hashes of plug-ins and data.",
            () => comparison.OfStudy(stored, made));
    }

    private string NewFolder(string name) => scratch.CreateSubdirectory(name).FullName;
}
