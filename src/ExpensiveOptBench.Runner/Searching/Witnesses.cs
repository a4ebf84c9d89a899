using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Replications that have succeeded. If they fail when they are made again, the fault is not in their points.</summary>
internal sealed class Witnesses
{
    // These bound the reading. Runs are made repeat by repeat, so the first journals hold the first successes.
    private const int MostJournals = 20;
    private const int MostRecords = 10_000;

    private const int FewestTries = 3;
    private const int MostTries = 100;
    private const double FalseAlarm = 1e-4;

    private readonly List<(EvaluationRecord Success, ulong StreamsKey)> successes = [];
    private readonly long evaluations, failures;

    /// <param name="fidelity">The position of the fidelity that is in doubt.</param>
    /// <param name="journals">Where to look, with the key of each one's random numbers.</param>
    public Witnesses(int fidelity, IEnumerable<(Journal Journal, ulong StreamsKey)> journals)
    {
        foreach (var (journal, key) in journals.Where(one => File.Exists(one.Journal.Path)).Take(MostJournals))
        {
            var seen = journal.Records().Take(MostRecords).OfType<EvaluationRecord>().Where(one => one.Fidelity == fidelity)
                .ToList();

            // Failures after the last success may be the very outage that is in question.
            seen = seen[..(seen.FindLastIndex(one => one.Error is null) + 1)];
            (evaluations, failures) = (evaluations + seen.Count, failures + seen.Count(one => one.Error is not null));
            successes.AddRange(seen.TakeLast(1).Select(success => (success, key)));
        }
    }

    /// <summary>The journals of a problem's runs, with their keys.</summary>
    public static IEnumerable<(Journal, ulong)> RunsOn(string problem, Manifest study, JournalFolder journals) =>
        from repeat in Enumerable.Range(0, study.Repeats)
        from optimiser in study.Optimisers
        select (journals.Of(new(problem, optimiser.Label, repeat)), new Seeds(study.Seed, problem, repeat).Search);

    /// <summary>
    /// What must all fail for an outage; nothing if the simulator has never worked. One that fails at random is tried until
    /// chance is ruled out.
    /// </summary>
    public IEnumerable<(EvaluationRecord Success, ulong StreamsKey)> ToTry()
    {
        var share = failures == 0 ? 0 : (failures + 1.0) / (evaluations + 1);
        var chance = 1.0;
        for (var n = 0; successes.Count > 0 && n < MostTries && (n < FewestTries || chance > FalseAlarm); n++, chance *= share)
        {
            yield return successes[n % successes.Count];
        }
    }
}
