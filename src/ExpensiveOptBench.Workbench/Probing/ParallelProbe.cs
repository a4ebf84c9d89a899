using System.Collections.Concurrent;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>Estimates many points on several threads. The results do not depend on how many.</summary>
internal sealed class ParallelProbe(ProblemProbe probe, ulong streamsKey, int workers) : IDisposable
{
    private readonly ConcurrentBag<ProblemProbe> idle = [];
    private long nextReplication;

    public ProblemSetup Setup => probe.Setup;

    /// <summary>On fresh random numbers: the same for all points if <paramref name="common"/>, else different for each.</summary>
    public Estimate[] Estimate(IReadOnlyList<Point> points, int replications, bool common = true)
    {
        replications = Setup.Task.TopFidelity.IsDeterministic ? 1 : replications;
        var (first, estimates) = (nextReplication, new Estimate[points.Count]);
        nextReplication += (long)replications * (common ? 1 : points.Count);
        Parallel.For(0, points.Count, new() { MaxDegreeOfParallelism = workers }, n =>
        {
            var own = idle.TryTake(out var free) ? free : probe.Twin();
            var request = AssessmentRequest.For(
                [],
                Setup.Entry.Assessment,
                replications,
                first + (common ? 0 : (long)n * replications));
            estimates[n] = Results.Assessments.Estimate.Of([
                .. request.Numbers.Select(number => own.Setup.Simulate(points[n], 0, number, streamsKey)),
            ]);
            idle.Add(own);
        });
        return estimates;
    }

    public void Dispose()
    {
        foreach (var twin in idle)
        {
            twin.Dispose();
        }
    }
}
