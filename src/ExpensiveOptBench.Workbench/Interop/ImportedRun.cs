using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Workbench.Interop;

/// <summary>A problem as its logs show it, with each iteration's point in numbers.</summary>
internal sealed record ImportedProblem(ProblemEntry Entry, Dictionary<LoggedIteration, double[]> Points);

/// <summary>
/// Writes a logged run's rows. There is no simulator to assess it with, so at each checkpoint it is credited with the best value
/// that it had observed.
/// </summary>
internal sealed class ImportedRun(RunKey key, ImportedProblem problem, TableSet tables)
{
    private readonly ProblemEntry entry = problem.Entry;
    private readonly RunTally tally = new(key, problem.Entry, tables);
    private decimal spent;
    private double seconds;
    private int checkpointsTaken;
    private LoggedIteration? best;

    public void Write(LoggedRun run)
    {
        run.Iterations.ForEach(Add);
        TakeCheckpointsBefore(decimal.MaxValue);
        var (status, error) = best is null ? (Status.Failed, "No top-fidelity evaluation has a value.") : (Status.Ok, null);
        tally.Finish(new(status, error, seconds, Replayable: false));
    }

    private void Add(LoggedIteration one)
    {
        TakeCheckpointsBefore(spent + one.Fidelity.Cost);
        (spent, seconds) = (spent + one.Fidelity.Cost, seconds + one.ModelSeconds);
        var level = entry.Fidelities.TakeWhile(fidelity => fidelity != one.Fidelity).Count();
        var (objective, error) = one.Objective is { } value ? (value, null) : (double.NaN, "The log holds no finite value.");
        tally.Add(new EvaluationRecord(
            level, one.Replication, problem.Points[one], objective, [], error, one.ModelSeconds, one.EvaluationSeconds));
        if (level == 0 && error is null && (best is null || entry.Sign * objective < entry.Sign * best.Objective))
        {
            best = one;
        }
    }

    private void TakeCheckpointsBefore(decimal spending)
    {
        var checkpoints = entry.Assessment.Checkpoints;
        while (checkpointsTaken < checkpoints && entry.Budget * (checkpointsTaken + 1) / checkpoints < spending)
        {
            checkpointsTaken++;
            if (best is not null)
            {
                var checkpoint = new CheckpointRecord(checkpointsTaken, (double)spent, problem.Points[best], null, seconds);
                tally.Add(checkpoint, new Estimate(best.Objective, null, 1, [], null));
            }
        }
    }
}
