using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Results.Journals;

/// <summary>Writes one run's records as rows, and sums them up into its row of the runs table.</summary>
internal sealed class RunTally(RunKey key, ProblemEntry problem, TableSet tables)
{
    private const int OpeningEvaluations = 5;
    private const string Unassessed = "Its recommendation could not be assessed: ";

    private readonly RunRow run = new()
    {
        RunId = key.Id,
        Problem = key.Problem,
        Optimiser = key.Optimiser,
        Repeat = key.Repeat,
        Budget = (double)problem.Budget,
    };

    private readonly long[] counts = new long[problem.Fidelities.Count];
    private readonly List<double> opening = [];
    private readonly Dictionary<double, double> elapsedBySpent = [];
    private decimal spent;
    private int step;
    private string? assessmentError;

    /// <summary>How a stored run's search ended, whatever became of its assessment.</summary>
    public static EndRecord EndOf(RunRow run) => run.Error?.StartsWith(Unassessed, StringComparison.Ordinal) == true
        ? new(Status.Ok, null, run.OptimiserSeconds, Replayable: true)
        : new(run.Status, run.Error, run.OptimiserSeconds, Replayable: true);

    public void Add(JournalRecord record)
    {
        if (record is EvaluationRecord evaluation)
        {
            Add(evaluation);
        }
        else if (record is RestartRecord)
        {
            run.Restarts++;
        }
        else if (record is TraceRecord trace)
        {
            foreach (var (name, number, text) in trace.Cells)
            {
                var finite = double.IsFinite(number) ? number : (double?)null;
                tables.Iterations.Add(
                    new()
                    {
                        RunId = run.RunId,
                        Step = step,
                        Spent = trace.Spent,
                        Name = name,
                        Number = finite,
                        Text = text,
                    });
            }

            step++;
        }
    }

    public void Add(CheckpointRecord checkpoint, Estimate estimate)
    {
        run.Value = estimate.Value;
        run.ValueSe = estimate.StandardError ?? (estimate.Value is not null && problem.Fidelities[0].Deterministic ? 0 : null);
        run.Feasible = estimate.Value is null
            ? null
            : checkpoint.Region is not null || problem.MeetsConstraints(estimate.Outputs);
        assessmentError = estimate.Value is null ? Unassessed + estimate.Error : null;
        tables.Recommendations.Add(
            new()
            {
                RunId = run.RunId,
                Share = checkpoint.Number / (double)problem.Assessment.Checkpoints,
                Spent = checkpoint.Spent,
                X = checkpoint.X,
                Region = checkpoint.Region,
                Value = run.Value,
                ValueSe = run.ValueSe,
                Replications = estimate.Replications,
                Feasible = run.Feasible,
                Outputs = estimate.Outputs,
                OutputsSe = problem.IsNoisy ? estimate.OutputErrors : new double[estimate.Outputs.Length],
                FailedReplications = estimate.Failed,
                Error = estimate.Cause,
                OptimiserSeconds = checkpoint.OptimiserSeconds,
                ElapsedSeconds = elapsedBySpent.TryGetValue(checkpoint.Spent, out var elapsed) ? elapsed : null,
            });
    }

    public void Finish(EndRecord end)
    {
        run.Status = end.Status == Status.Ok && assessmentError is not null ? Status.Failed : end.Status;
        run.Error = end.Error ?? assessmentError;
        run.Spent = (double)spent;
        run.SpentByFidelity = [.. counts.Select((count, level) => (double)(count * problem.Fidelities[level].Cost))];
        run.Opening = SampleSummary.Median(opening);
        run.OptimiserSeconds = end.OptimiserSeconds;
        tables.Runs.Add(run);
    }

    private void Add(EvaluationRecord evaluation)
    {
        var (fidelity, failed) = (problem.Fidelities[evaluation.Fidelity], evaluation.Error is not null);
        spent += fidelity.Cost;
        counts[evaluation.Fidelity]++;
        tables.Evaluations.Add(
            new()
            {
                RunId = run.RunId,
                Index = run.Evaluations++,
                Fidelity = fidelity.Name,
                Replication = evaluation.Replication,
                Cost = (double)fidelity.Cost,
                Spent = (double)spent,
                X = evaluation.X,
                Objective = failed ? null : evaluation.Objective,
                Outputs = evaluation.Outputs,
                Status = failed ? Status.Failed : Status.Ok,
                Error = evaluation.Error,
                OptimiserSeconds = evaluation.OptimiserSeconds,
                ProblemSeconds = evaluation.ProblemSeconds,
                ElapsedSeconds = evaluation.ElapsedSeconds,
            });
        if (evaluation.ElapsedSeconds is { } elapsed)
        {
            elapsedBySpent[(double)spent] = elapsed;
        }

        run.FailedEvaluations += failed ? 1 : 0;
        run.ProblemSeconds += evaluation.ProblemSeconds;
        if (!failed && evaluation.Fidelity == 0 && problem.Threshold is null && problem.MeetsConstraints(evaluation.Outputs))
        {
            Observe(evaluation.Objective);
        }
    }

    private void Observe(double objective)
    {
        run.BestObserved = run.BestObserved is { } best && problem.Sign * best <= problem.Sign * objective ? best : objective;
        if (opening.Count < OpeningEvaluations)
        {
            opening.Add(objective);
        }
    }
}
