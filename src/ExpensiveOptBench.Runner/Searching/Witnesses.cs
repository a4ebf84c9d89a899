using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Finds replications that have succeeded. If they fail when made again, the fault is not in their points.</summary>
/// <param name="study">The study.</param>
/// <param name="problem">The label of the problem that is in doubt.</param>
/// <param name="journals">The study's journals.</param>
/// <param name="own">The journal of the job that asks, with the key of its random numbers.</param>
internal sealed class Witnesses(Manifest study, string problem, JournalFolder journals, (Journal Journal, ulong StreamsKey) own)
{
    // These bound the reading. Runs are made repeat by repeat, so the first journals hold the first successes.
    private const int MostJournals = 20;
    private const int MostRecords = 10_000;

    private const int FewestTries = 3;
    private const int MostTries = 100;
    private const double FalseAlarm = 1e-4;

    /// <summary>
    /// What must all fail for an outage; nothing if the simulator has never worked. One that fails at random is tried until
    /// chance is ruled out.
    /// </summary>
    public IEnumerable<(EvaluationRecord Success, ulong StreamsKey)> ToTry(int fidelity)
    {
        var samples = InJournals(fidelity).Where(sample => sample.Seen.Count > 0).ToList();
        samples = samples.Count > 0 ? samples : [.. InTables(fidelity).Where(sample => sample.Seen.Count > 0).Take(1)];
        var failures = samples.Sum(sample => sample.Seen.Count(one => one.Error is not null));
        var share = failures == 0 ? 0 : (failures + 1.0) / (samples.Sum(sample => sample.Seen.Count) + 1);
        var chance = 1.0;
        for (var n = 0; samples.Count > 0 && n < MostTries && (n < FewestTries || chance > FalseAlarm); n++, chance *= share)
        {
            var (seen, key) = samples[n % samples.Count];
            yield return (seen[^1], key);
        }
    }

    // Failures after the last success may be the very outage that is in question.
    private static List<EvaluationRecord> UpToLastSuccess(IEnumerable<EvaluationRecord> evaluations, int fidelity)
    {
        var seen = evaluations.Take(MostRecords).Where(one => one.Fidelity == fidelity).ToList();
        return seen[..(seen.FindLastIndex(one => one.Error is null) + 1)];
    }

    private ulong KeyOf(int repeat) => new Seeds(study, problem, repeat).Search;

    private IEnumerable<(List<EvaluationRecord> Seen, ulong StreamsKey)> InJournals(int fidelity)
    {
        var runs =
            from repeat in Enumerable.Range(0, study.Repeats)
            from optimiser in study.Optimisers
            select (Journal: journals.Of(new(problem, optimiser.Label, repeat)), StreamsKey: KeyOf(repeat));
        return runs.Prepend(own).Distinct().Where(one => File.Exists(one.Journal.Path)).Take(MostJournals)
            .Select(one => (UpToLastSuccess(one.Journal.Records().OfType<EvaluationRecord>(), fidelity), one.StreamsKey));
    }

    // A merged folder has its successes only here. A failed run may be that of a simulator which has since been replaced.
    private IEnumerable<(List<EvaluationRecord> Seen, ulong StreamsKey)> InTables(int fidelity)
    {
        if (!Schemas.FileNames.All(name => File.Exists(Path.Combine(journals.ResultsFolder, name))))
        {
            yield break;
        }

        using var tables = ResultsFolder.OpenTables(journals.ResultsFolder);
        foreach (var (run, entry, rows) in tables.ByRun(tables.Evaluations()))
        {
            if (run.Problem == problem && run.Status == Status.Ok && run.SpentByFidelity[fidelity] > 0)
            {
                var evaluations = rows.Select(row => RestoredJournals.Evaluation(row, entry));
                yield return (UpToLastSuccess(evaluations, fidelity), KeyOf(run.Repeat));
            }
        }
    }
}
