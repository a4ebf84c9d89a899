using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Assessing;

/// <summary>Does a job that simulates outside the budget, on random numbers that no optimiser has seen.</summary>
internal sealed class Assessor
{
    private const int FailuresBeforeGivingUp = 3;

    private readonly ProblemSetup problem;
    private readonly Journal journal;
    private readonly List<Journal> runs;
    private readonly bool isPlayoff;
    private readonly Witnesses witnesses;
    private readonly AssessedPoints assessed;
    private readonly PlayoffRounds playoff;

    // A play-off's later requests depend on the results of its earlier ones, so these are gone through in order.
    private readonly IEnumerable<AssessmentRequest> requests;

    public Assessor(Job job, ProblemSetup problem, Manifest study, JournalFolder journals)
    {
        var (seeds, entry) = (new Seeds(study, job.Problem, job.Repeat), study.Problem(job.Problem));
        (this.problem, journal, runs) = (problem, job.JournalIn(journals), [.. job.Runs.Select(journals.Of)]);
        assessed = new AssessedPoints(journal, entry);
        playoff = new(job, study, assessed);
        isPlayoff = job.Kind == JobKind.Playoff;
        (StreamsKey, requests) = job.Kind switch
        {
            JobKind.Anchors => (seeds.Anchors, AnchorEstimate.Requests(problem, seeds)),
            JobKind.Playoff => (seeds.Playoff, playoff.Requests()),
            _ => (
                seeds.Assessment,
                runs.SelectMany(run => AssessmentRequest.For(new RunState(run).Checkpoints, entry)).ToList()),
        };
        witnesses = new(study, job.Problem, journals, (journal, StreamsKey));
    }

    public ulong StreamsKey { get; }

    public bool IsDone => Current is null;

    public bool HasFailures => assessed.HasFailures;

    /// <summary>The replications that it is sure to need yet. A play-off cannot tell.</summary>
    public int Outstanding => Missing(requests).Count;

    private AssessmentRequest? Current => requests.FirstOrDefault(request => assessed.Missing(request).Count > 0);

    /// <summary>One per request, in order. The job must be done.</summary>
    public List<Estimate> Estimates() => [.. requests.Select(request => assessed.Estimate(request)!)];

    /// <summary>The job must be a play-off that is done.</summary>
    public Playoff PlayoffResult() => playoff.Result();

    /// <param name="activity">Keeps the time limit.</param>
    /// <param name="newSlots">Null to simulate one replication at a time.</param>
    /// <exception cref="OutageException">The job is not done.</exception>
    public void Run(WorkerActivity activity, SlotMaker? newSlots = null)
    {
        var simulator = new Simulator(problem, StreamsKey, activity, witnesses);
        if (assessed.MetOutage)
        {
            simulator.AwaitRecovery();
        }

        using var writer = new JournalWriter(journal, assessed.IntactLength);
        new Arrivals(journal, keepsFailures: !assessed.TookBackFailures).Leftovers.ForEach(result => Keep(result, writer));
        Arrivals.Delete(journal);
        if (problem.Task.TopFidelity.IsDeterministic && !problem.Entry.Assessment.Exact)
        {
            ReuseSearch(writer);
        }

        using (var slots = newSlots?.Make(new(journal, keepsFailures: true)))
        {
            slots?.TryOpen();
            SimulateAll(simulator, slots, writer, activity);
        }

        simulator.Settle();
        Arrivals.Delete(journal);
    }

    /// <summary>
    /// After a worker has died or hung, fails the replication that it was on, so that the job can go on. A point that keeps
    /// failing loses the rest too, since each might cost another wait for the time limit.
    /// </summary>
    public void FailCurrentReplication(string cause)
    {
        if (Current is { } current)
        {
            var missing = assessed.Missing(current);
            var isHopeless = Enumerable.Range(1, FailuresBeforeGivingUp - 1)
                .All(back => assessed.Find(current.X, missing[0] - back)?.Error is not null);
            journal.Append(missing.Take(isHopeless ? missing.Count : 1).Select(number => Failed(current.X, number, cause)));
        }
    }

    private void SimulateAll(Simulator simulator, ISlots? slots, JournalWriter writer, WorkerActivity activity)
    {
        var stages = slots is null || isPlayoff ? requests.Select(request => new[] { request }) : [[.. requests]];

        // A play-off usually takes one heat, and then values its winner.
        var expected = stages.TryGetNonEnumeratedCount(out var count) ? count : Math.Min(runs.Count, Playoff.HeatSize) + 1;
        foreach (var (n, stage) in stages.Index())
        {
            while (Missing(stage) is [_, ..] missing)
            {
                foreach (var (done, flight) in (slots?.Spread(missing) ?? missing).Index())
                {
                    var (result, overrun) = simulator.Simulate(flight.Point, 0, flight.Replication, slots?.Collect(flight));
                    Keep(overrun is null ? result : Failed(result.X, flight.Replication, overrun), writer);
                    simulator.Watch(result);
                    activity.Progress = Math.Clamp((n + ((done + 1.0) / missing.Count)) / expected, activity.Progress, 1);
                }
            }
        }
    }

    private List<Flight> Missing(IEnumerable<AssessmentRequest> wanted) =>
    [
        .. wanted.SelectMany(assessed.Missing, (request, number) => (Point: Point.Of(request.X), Number: number)).Distinct()
            .Select(one => new Flight(one.Point, 0, one.Number)),
    ];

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

    private static EvaluationRecord Failed(double[] x, long replication, string cause) =>
        new(0, replication, x, double.NaN, [], cause, 0, 0);
}
