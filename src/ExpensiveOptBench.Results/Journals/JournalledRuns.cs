using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>The runs that have ended and been assessed, turned from journals into rows.</summary>
internal sealed class JournalledRuns(JournalFolder journals, Manifest manifest) : IRunSource
{
    // Runs come problem by problem, so only one problem's assessments need be in memory.
    private readonly Dictionary<Journal, AssessedPoints> assessments = [];
    private ProblemEntry? problem;

    public bool TryCopy(RunKey run, TableSet tables)
    {
        if (problem?.Label != run.Problem)
        {
            problem = manifest.Problem(run.Problem);
            assessments.Clear();
        }

        var state = new RunState(journals.Of(run));
        if (state.End is not { } end || Assess(run, problem, state.Checkpoints) is not { } estimates)
        {
            return false;
        }

        var tally = new RunTally(run, problem, tables);
        journals.Of(run).Scan(tally.Add);
        var assessed = manifest.IsOptimisation ? state.Checkpoints.TakeLast(1) : state.Checkpoints;
        foreach (var (checkpoint, estimate) in assessed.Zip(estimates))
        {
            tally.Add(checkpoint, estimate);
        }

        tally.Finish(end);
        return true;
    }

    private static Estimate Misclassified(string region, string reference) =>
        new(region.Zip(reference).Count(cell => cell.First != cell.Second) / (double)reference.Length, 0, 0, [], null);

    // Null while any of it is still to be simulated.
    private List<Estimate>? Assess(RunKey run, ProblemEntry entry, List<CheckpointRecord> checkpoints)
    {
        if (entry.Threshold is { } threshold)
        {
            return threshold.Reference is { } reference
                ? checkpoints.ConvertAll(checkpoint => Misclassified(checkpoint.Region!, reference))
                : null;
        }

        var journal = journals.AssessmentOf(run.Problem, entry.AssessmentRepeat(run.Repeat));
        if (!assessments.TryGetValue(journal, out var points))
        {
            assessments[journal] = points = new AssessedPoints(journal, entry);
        }

        var estimates = AssessmentRequest.For(checkpoints, entry).Select(points.Estimate).ToList();
        return estimates.Contains(null) ? null : [.. estimates.OfType<Estimate>()];
    }
}
