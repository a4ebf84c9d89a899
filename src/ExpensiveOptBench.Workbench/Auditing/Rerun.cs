using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>
/// The part of an audit that simulates. Runs are made again. Of those whose search cannot be repeated, the recommendations are
/// still assessed again, since the scores rest on these.
/// </summary>
internal sealed class Rerun(ResultsFolder results, Study study, AuditSettings settings, Findings findings, DirectoryInfo scratch)
{
    private const string Says = "running it again gives";
    private const int RunsNamed = 3;

    private readonly Manifest manifest = results.Manifest;
    private readonly List<RunRow> stored = [.. results.Runs()];
    private readonly Leeway leeway = new(results, study);
    private readonly HashSet<string> anchored = [];
    private bool arePlayoffsHeld;

    public void Check(CancellationToken cancellation)
    {
        var older = manifest.Optimisers.Select(entry => entry.Label).Where(leeway.IsOlder).ToList();
        findings.UncheckedIf(
            older.Count > 0, $"Runs by earlier versions of {string.Join(", ", older)} are not held to the same search.");
        var chosen = Choose();
        var restarted = chosen.FindAll(run => run.Restarts > 0);
        NotChecked(restarted, "cannot be made again after a restart, in which a new optimiser took over.");
        var (made, parted) = MakeAgain([.. chosen.Except(restarted)], cancellation);
        Reassess([.. chosen.Intersect(restarted.Concat(parted))], cancellation);

        var left = stored.Count - made - restarted.Count;
        findings.UncheckedIf(left > 0, $"{left} of {stored.Count} runs were not made again.");
        findings.Unchecked.AddRange(manifest.Problems
            .Where(problem => problem.Anchors is { Provisional: true, Baseline: not null } && !anchored.Contains(problem.Label))
            .Select(problem => $"The estimated anchors of \"{problem.Label}\" were not made again."));
        findings.UncheckedIf(
            !arePlayoffsHeld && manifest.Problems.Any(problem => problem.Playoff is not null),
            "The play-offs for the best plans were not held again, as they need every run.");
    }

    private static string Name(List<RunRow> runs) => runs.Count == 1
        ? $"Run {runs[0].RunId}"
        : $"{runs.Count} runs ({string.Join(", ", runs.Take(RunsNamed).Select(run => run.RunId))}"
            + (runs.Count > RunsNamed ? ", ...)" : ")");

    // Where a run is stopped by the clock depends on the machine, so it cannot be expected to stop there again.
    private List<RunRow> Choose()
    {
        findings.Unchecked.AddRange(
            stored.Where(run => run.Status == Status.Timeout).Select(run => $"Run {run.RunId} is stored as timed out."));
        string[] ids = [.. stored.Where(run => run.Status != Status.Timeout).Select(run => run.RunId)];
        new RandomStream(StreamKey.Derive(0, settings.Seed)).Shuffle(ids.AsSpan());
        var sample = ids.Take(settings.Sample ?? ids.Length).ToHashSet();
        return stored.FindAll(run => sample.Contains(run.RunId));
    }

    // How many were made, and those among them that came out otherwise for an honest reason.
    private (int Made, List<RunRow> Parted) MakeAgain(List<RunRow> runs, CancellationToken cancellation)
    {
        if (runs.Count == 0)
        {
            return (0, []);
        }

        using var rerun = Run(runs, scratch.CreateSubdirectory("rerun").FullName, cancellation);
        var late = rerun.Runs().Where(run => run.Status == Status.Timeout).Select(run => run.RunId).ToHashSet();
        findings.Unchecked.AddRange(late.Select(run => $"Run {run} ran out of time here."));
        var stopped = rerun.Runs().Where(leeway.IsStoppedEntry).Select(run => run.RunId).Except(late).ToList();
        findings.Unchecked.AddRange(stopped.Select(run => $"Run {run} was stopped by a limit here."));
        runs = runs.FindAll(run => !late.Contains(run.RunId) && !stopped.Contains(run.RunId));
        var tables = new TableComparison(results, rerun.Path, Says)
        {
            Compares = (_, column) => !Repetition.IsTiming(column) || (manifest.SimulatedClock && column == Schemas.Elapsed),
        };
        var erratic = ErraticEntries(runs, tables, rerun, cancellation);
        string? Excuse(RunRow run) => leeway.OfRun(run) ?? (erratic.Contains(run.Optimiser)
            ? $"the entry \"{run.Optimiser}\" does not repeat itself, for two runs here with one seed differed from each other"
            : null);

        var (faults, parted) = Compare(runs, tables, Excuse, "came out otherwise");
        arePlayoffsHeld = runs.Count == stored.Count && parted.Count == 0;
        Conclude(
            runs.Count - parted.Count,
            $"of {stored.Count} runs were made again, and gave the same results and anchors.",
            [.. faults, .. CompareProblems(runs, rerun), .. CompareStart(parted, rerun)]);
        return (runs.Count, parted);
    }

    // An entry with random numbers of its own also differs from itself here, which no forger of the tables can bring about.
    private HashSet<string> ErraticEntries(
        List<RunRow> runs, TableComparison tables, ResultsFolder rerun, CancellationToken cancellation)
    {
        var entered = runs.FindAll(run => leeway.IsEntry(run) && leeway.OfRun(run) is null);
        var differing = entered.Count == 0 ? [] : tables.ByRun(entered.ConvertAll(run => run.RunId)).Select(one => one.Run);
        if (entered.IntersectBy(differing, run => run.RunId).ToList() is not [_, ..] suspects)
        {
            return [];
        }

        using var again = Run(suspects, scratch.CreateSubdirectory("again").FullName, cancellation);
        return [.. Repetition.Breaches(study, rerun, again).Select(breach => breach.Run.Optimiser)];
    }

    private void Reassess(List<RunRow> runs, CancellationToken cancellation)
    {
        if (runs.Count == 0)
        {
            return;
        }

        var folder = scratch.CreateSubdirectory("reassessed").FullName;
        var journals = new JournalFolder(folder);
        study.ManifestUnder(manifest.Rules).Write(folder);
        Directory.CreateDirectory(journals.Path);
        RestoredJournals.Write(results, runs.Select(run => run.RunId).ToHashSet(), journals, answersOnly: true);
        using var rerun = Run(runs, folder, cancellation);
        var tables = new TableComparison(results, rerun.Path, Says)
        {
            Compares = (file, column) => file == Schemas.Recommendations.FileName && !Repetition.IsTiming(column),
            AllowsRounding = !manifest.PortableArithmetic,
        };
        var (faults, parted) = Compare(runs, tables, leeway.OfValues, "got other values from a new assessment");
        Conclude(
            runs.Count - parted.Count,
            "of the runs that could not be repeated had their recommendations assessed again, with the same values.",
            [.. faults, .. CompareProblems(runs, rerun), .. CompareStart(parted, rerun)]);
    }

    private ResultsFolder Run(List<RunRow> runs, string folder, CancellationToken cancellation)
    {
        var ids = runs.Select(run => run.RunId).ToHashSet();
        var rerun = study.Run(
            settings.Rerun with { Folder = folder, Only = run => ids.Contains(run.Id), Rules = manifest.Rules }, cancellation);

        // The folder of a rerun has no earlier success by which the runner could tell an outage.
        var dead = rerun.Runs().GroupBy(run => run.Problem).FirstOrDefault(again =>
            again.All(run => run is { Value: null, Status: Status.Failed } && run.FailedEvaluations == run.Evaluations)
            && runs.Exists(run => run.Problem == again.Key && run.Value is not null));
        return dead is null
            ? rerun
            : throw new StudyStoppedException($"Nothing succeeds on \"{dead.Key}\" here. {dead.First().Error}");
    }

    private (List<string> Faults, List<RunRow> Parted) Compare(
        List<RunRow> runs, TableComparison tables, Func<RunRow, string?> excuse, string what)
    {
        var differences = tables.ByRun(runs.ConvertAll(run => run.RunId)).ToLookup(one => one.Run, one => one.Text);
        var excuses = runs.Where(run => differences.Contains(run.RunId)).ToLookup(excuse);
        foreach (var same in excuses.Where(group => group.Key is not null))
        {
            var first = differences[same.First().RunId].First();
            NotChecked([.. same], $"{what}, which may be honest: {same.Key}. The first difference: {first}");
        }

        return (
            [.. excuses[null].SelectMany(run => differences[run.RunId])],
            [.. excuses.Where(group => group.Key is not null).SelectMany(group => group)]);
    }

    private List<string> CompareProblems(List<RunRow> runs, ResultsFolder rerun)
    {
        var (manifests, faults) = (new ManifestComparison(Says), new List<string>());

        // An unfinished study has not stored its estimated anchors yet.
        foreach (var problem in manifest.Problems.Where(problem => runs.Exists(run => run.Problem == problem.Label)
            && (results.IsComplete || problem.Anchors.Baseline is not null) && anchored.Add(problem.Label)))
        {
            var made = rerun.Manifest.Problem(problem.Label);
            var differences = manifests.OfAnchors(problem, made)
                .Concat(arePlayoffsHeld && problem.Playoff is not null ? manifests.OfPlayoff(problem, made) : []);
            var excuse = leeway.OfProblem(problem.Label);
            faults.AddRange(excuse is null ? differences : []);
            findings.UncheckedIf(
                excuse is not null && differences.Any(),
                $"The estimates for \"{problem.Label}\" came out otherwise, which may be honest: {excuse}. "
                    + differences.FirstOrDefault());
        }

        return faults;
    }

    // An optimisation's gain over its start can be the same only if its plan and that plan's values are.
    private IEnumerable<string> CompareStart(List<RunRow> parted, ResultsFolder rerun) =>
        manifest is { IsOptimisation: true, Complete: true } && parted.Count == 0
        && rerun.Runs().All(run => run.Status != Status.Timeout)
            ? new ManifestComparison(Says).OfStart(manifest.Problems[0], rerun.Manifest.Problems[0])
            : [];

    private void Conclude(int same, string claim, List<string> faults)
    {
        if (same > 0 || faults.Count > 0)
        {
            findings.Check($"{same} {claim}", () => faults);
        }
    }

    private void NotChecked(List<RunRow> runs, string why) =>
        findings.Unchecked.AddRange(runs.Count > 0 ? [$"{Name(runs)} {why}"] : []);
}
