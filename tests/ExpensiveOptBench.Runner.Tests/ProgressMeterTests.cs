using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class ProgressMeterTests
{
    [Theory]
    [InlineData(new[] { 10.0 }, 10.0 / 100)]
    [InlineData(new[] { 10.0, 1 }, 11.0 / 19)]
    [InlineData(new[] { 10.0, 1, 3 }, 14.0 / 28)]
    public void The_runs_left_are_expected_to_take_as_long_as_those_after_the_first(double[] seconds, double share)
    {
        Job[] jobs = [.. Enumerable.Range(0, 10).Select(repeat => Job.Of(new("ward", "random", repeat)))];
        var meter = new ProgressMeter(jobs, jobs.Length);
        using var worker = new IdleWorker();

        foreach (var (job, taken) in jobs.Zip(seconds))
        {
            meter.Begin(worker, job);
            meter.Finish(worker, taken, end: null);
        }

        Assert.Equal(share, meter.Read().Share, 1e-12);
    }

    private sealed class IdleWorker : IWorker
    {
        public double Progress => 0;

        public Action<string>? Warned { get; set; }

        public JobResult Do(Job job) => new(End: null);

        public void Dispose()
        {
        }
    }
}
