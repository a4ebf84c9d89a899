using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Runner.Optimising;

/// <summary>How far an optimisation has got.</summary>
/// <param name="Spent">By the search.</param>
/// <param name="Leader">The best plan so far; null if there is none.</param>
/// <param name="ToValue">Once the search has ended, the fresh replications that are still to come; else null.</param>
/// <param name="Share">Of the search and those replications together.</param>
/// <param name="SecondsLeft">Null until something has been simulated.</param>
internal sealed record OptimisationProgress(
    decimal Spent, ObservedPoint? Leader, int? ToValue, double Share, double? SecondsLeft);

/// <summary>Follows an optimisation through its journals, whichever process writes them.</summary>
internal sealed class OptimisationMeter(string folder, Manifest study)
{
    // A long journal is read less often, which keeps the reading to a few per cent of the time.
    private const double PausePerEvaluation = 2e-4;

    private readonly ProblemEntry problem = study.Problems[0];
    private readonly int slots = study.Optimisers[0].Parallel ?? 1;
    private readonly List<(double Seconds, decimal Spent)> marks = [];
    private OptimisationProgress latest = new(0, null, null, 0, null);
    private double lastChange;
    private double nextReading;

    /// <summary>The replications that follow the search, if the plan is not the start point.</summary>
    public int FreshReplications => problem.IsNoisy ? 2 * problem.Assessment.FinalReplications : 0;

    /// <param name="now">The time, in seconds.</param>
    public OptimisationProgress Read(double now)
    {
        if (now >= nextReading)
        {
            try
            {
                Update(now);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ResultsException)
            {
                // The worker may be replacing the journal. If it is really damaged, the worker says so.
            }
        }

        // An overdue result is no reason to promise the end.
        var left = latest.SecondsLeft;
        return latest with { SecondsLeft = left is null ? null : Math.Max(left.Value / 2, left.Value - (now - lastChange)) };
    }

    private void Update(double now)
    {
        var search = SearchRecord.InJournal(folder, study);
        var leader = search.Leader();
        var toValue = search.HasEnded ? Outstanding() : (int?)null;
        nextReading = now + (PausePerEvaluation * search.Evaluations.Count);
        marks.AddRange(marks is [.., var last] && last.Spent == search.Spent ? [] : [(now, search.Spent)]);
        if ((search.Spent, toValue) == (latest.Spent, latest.ToValue) && latest.SecondsLeft is not null)
        {
            return;
        }

        var (unspent, fresh) = (search.HasEnded ? 0 : (double)(problem.Budget - search.Spent), toValue ?? FreshReplications);
        var each = search.Evaluations.Where(one => one.Fidelity == 0).Average(one => (double?)one.ProblemSeconds);

        var thinking = search.Spent == 0 ? 0 : search.Evaluations.Sum(one => one.OptimiserSeconds) / (double)search.Spent;
        var searching = (unspent * Pace()) ?? (Math.Ceiling(unspent / slots) * each) + (unspent * thinking);
        var share = 1 - ((unspent + fresh) / ((double)problem.Budget + FreshReplications));
        latest = new(search.Spent, leader, toValue, share, searching + (Math.Ceiling(fresh / (double)slots) * (each ?? 0)));
        lastChange = now;
    }

    // Seconds per unit of budget, over the later half of what has been seen, since a search changes its ways. The results of
    // all slots may come at about the same time, so it takes a few rounds of them to tell.
    private double? Pace()
    {
        var (seconds, spent) = marks[^1];
        var span = Math.Max(3 * slots, (spent - marks[0].Spent) / 2);
        return marks.FindLastIndex(mark => spent - mark.Spent >= span) is >= 0 and var earlier
            ? (seconds - marks[earlier].Seconds) / (double)(spent - marks[earlier].Spent)
            : null;
    }

    private int Outstanding()
    {
        var journals = new JournalFolder(folder);
        var assessed = new AssessedPoints(journals.AssessmentOf(problem.Label, 0), problem);
        return AssessmentRequest.For(new RunState(journals.Of(study.Runs()[0])).Checkpoints, problem)
            .Sum(request => assessed.Missing(request).Count);
    }
}
