namespace ExpensiveOptBench.Runner;

/// <summary>Does a job that simulates outside the budget, on random numbers that no optimiser has seen.</summary>
internal sealed class Assessor
{
    private readonly ProblemSetup problem;
    private readonly Journal journal;
    private readonly ulong streamsKey;
    private readonly List<AssessmentRequest> requests;
    private readonly AssessedPoints assessed;

    public Assessor(Job job, ProblemSetup problem, long studySeed, JournalFolder journals)
    {
        var seeds = new Seeds(studySeed, job.Problem, job.Repeat);
        (this.problem, journal) = (problem, job.JournalIn(journals));
        (streamsKey, requests) = job.Kind == JobKind.Anchors
            ? (seeds.Anchors, AnchorEstimate.Requests(problem, seeds))
            : (seeds.Assessment, [.. job.Runs.SelectMany(run => AssessmentRequest.For(new RunState(journals.Of(run)).Checkpoints, problem.Entry.Assessment))]);
        assessed = new AssessedPoints(journal);
    }

    public bool IsDone => requests.TrueForAll(request => assessed.Missing(request).Count == 0);

    /// <summary>One per request, in order. The job must be done.</summary>
    public List<Estimate> Estimates() => requests.ConvertAll(request => assessed.Estimate(request)!);

    public void Run(Activity activity)
    {
        using var writer = new JournalWriter(journal, assessed.IntactLength);
        foreach (var (n, request) in requests.Index())
        {
            var point = Point.Of(request.X);
            foreach (var replication in assessed.Missing(request))
            {
                activity.EnterSimulator();
                var result = problem.Simulate(point, 0, replication, streamsKey);
                result = activity.LeaveSimulator(result) is { } overrun ? Failed(request, replication, overrun) : result;
                writer.Append(result);
                assessed.Add(result);
            }

            activity.Progress = (n + 1.0) / requests.Count;
        }
    }

    /// <summary>After a worker has died or hung, fails what remains of the point that it was on, so that the job can go on.</summary>
    public void GiveUpCurrentPoint(string cause)
    {
        if (requests.Find(request => assessed.Missing(request).Count > 0) is { } current)
        {
            journal.Append(assessed.Missing(current).Select(replication => Failed(current, replication, cause)));
        }
    }

    private static EvaluationRecord Failed(AssessmentRequest request, long replication, string cause) =>
        new(0, replication, request.X, double.NaN, [], cause, 0, 0);
}
