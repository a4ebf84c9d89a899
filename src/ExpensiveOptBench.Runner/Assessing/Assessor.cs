namespace ExpensiveOptBench.Runner;

/// <summary>Does a job that simulates outside the budget, on random numbers that no optimiser has seen.</summary>
internal sealed class Assessor
{
    private readonly ProblemSetup problem;
    private readonly Journal journal;
    private readonly List<Journal> runs;
    private readonly ulong streamsKey;
    private readonly List<AssessmentRequest> requests;
    private readonly AssessedPoints assessed;

    public Assessor(Job job, ProblemSetup problem, long studySeed, JournalFolder journals)
    {
        var seeds = new Seeds(studySeed, job.Problem, job.Repeat);
        (this.problem, journal, runs) = (problem, job.JournalIn(journals), [.. job.Runs.Select(journals.Of)]);
        (streamsKey, requests) =
            job.Kind == JobKind.Anchors
                ? (seeds.Anchors, AnchorEstimate.Requests(problem, seeds))
                : (
                    seeds.Assessment,
                    [.. runs.SelectMany(run => AssessmentRequest.For(new RunState(run).Checkpoints, problem.Entry.Assessment))]);
        assessed = new AssessedPoints(journal);
    }

    public bool IsDone => requests.TrueForAll(request => assessed.Missing(request).Count == 0);

    /// <summary>One per request, in order. The job must be done.</summary>
    public List<Estimate> Estimates() => requests.ConvertAll(request => assessed.Estimate(request)!);

    public void Run(Activity activity)
    {
        using var writer = new JournalWriter(journal, assessed.IntactLength);
        if (problem.Task.TopFidelity.IsDeterministic && !problem.Entry.Assessment.Exact)
        {
            ReuseSearch(writer);
        }

        foreach (var (n, request) in requests.Index())
        {
            var point = Point.Of(request.X);
            foreach (var replication in assessed.Missing(request))
            {
                activity.EnterSimulator();
                var result = problem.Simulate(point, 0, replication, streamsKey);
                Keep(activity.LeaveSimulator(result) is { } overrun ? Failed(request, replication, overrun) : result, writer);
            }

            activity.Progress = (n + 1.0) / requests.Count;
        }
    }

    /// <summary>
    /// After a worker has died or hung, fails what remains of the point that it was on, so that the job can go on.
    /// </summary>
    public void GiveUpCurrentPoint(string cause)
    {
        if (requests.Find(request => assessed.Missing(request).Count > 0) is { } current)
        {
            journal.Append(assessed.Missing(current).Select(replication => Failed(current, replication, cause)));
        }
    }

    // Without noise, what a run has already seen of a point is its value, and need not be paid for again.
    private void ReuseSearch(JournalWriter writer)
    {
        var wanted = requests
            .Where(request => assessed.Missing(request).Count > 0)
            .Select(request => Point.Of(request.X))
            .ToHashSet();
        runs.ForEach(run =>
            run.Scan(record =>
            {
                if (record is EvaluationRecord { Fidelity: 0, Error: null } seen && wanted.Remove(Point.Of(seen.X)))
                {
                    Keep(seen with { Replication = 0 }, writer);
                }
            }));
    }

    private void Keep(EvaluationRecord result, JournalWriter writer)
    {
        writer.Append(result);
        assessed.Add(result);
    }

    private static EvaluationRecord Failed(AssessmentRequest request, long replication, string cause) =>
        new(0, replication, request.X, double.NaN, [], cause, 0, 0);
}
