using System.Diagnostics;
using ExpensiveOptBench.Contracts.Time;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class AwakeClockTests
{
    // What a suspension may cost: the time between two beats, and a little more.
    private const double Slack = 0.25;

    private double now;
    private double processor;
    private double collecting;
    private double runnable;
    private Action? whileMeasuring;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_first_reading_after_a_suspension_leaves_it_out(bool knowsThreads)
    {
        var pulse = Start(knowsThreads);
        Idle(pulse, seconds: 2);
        now += 3600;
        Assert.Equal(2 + Slack, pulse.Read(), 1e-9);
        Idle(pulse, seconds: 3);
        Assert.Equal(5 + Slack, pulse.Read(), 1e-9);
    }

    [Theory]
    [InlineData(true, 10, 10, 10, 10)] // A collection.
    [InlineData(false, 10, 10, 0, 10)]
    [InlineData(true, 0.1, 10, 10, 10)] // A collection on a busy machine.
    [InlineData(false, 1, 10, 0, 10)]
    [InlineData(true, 10, 10, 0, 10)] // A collection by a thread that has ended.
    [InlineData(true, 0, 0, 10, 10)] // No core to be had.
    [InlineData(false, 40, 0, 0, 10)] // The plug-in's own threads took every core.
    [InlineData(true, 0.5, 10, 0.5, 0.5)] // Suspended in the middle of a collection.
    [InlineData(true, 12.8, 0, 0.2, Slack)] // Suspended with 64 threads at work.
    public void A_gap_counts_as_far_as_the_process_was_awake(
        bool knowsThreads, double cpu, double gc, double thread, double counts)
    {
        var pulse = Start(knowsThreads);
        (now, processor, collecting, runnable) = (10, cpu, gc, thread);
        Assert.Equal(counts, pulse.Read(), 1e-9);
    }

    [Fact]
    public void A_wait_for_a_core_in_the_middle_of_a_beat_counts()
    {
        var pulse = Start(knowsThreads: true);
        whileMeasuring = () => (now, runnable, whileMeasuring) = (now + 5, runnable + 5, null);
        pulse.Beat();
        Assert.Equal(5, pulse.Read(), 1e-9);
    }

    [Fact]
    public void It_never_runs_backwards_nor_faster_than_time()
    {
        var (pulse, random, last) = (Start(knowsThreads: true), new Random(1), 0.0);
        for (var step = 0; step < 10_000; step++)
        {
            var gap = Math.Pow(10, (3 * random.NextDouble()) - 2);
            now += gap;
            var reading = random.Next(3) == 0 ? pulse.Beat() : pulse.Read();
            Assert.InRange(reading - last, -1e-9, gap + 1e-9);
            last = reading;
        }
    }

    [Fact]
    public void A_wait_that_returns_early_is_taken_up_again()
    {
        var calls = 0;
        Assert.True(AwakeClock.Wait(TimeSpan.FromDays(100), span => span.TotalMilliseconds <= int.MaxValue && ++calls == 3));
        Assert.True(AwakeClock.Wait(null, _ => ++calls == 6));
    }

    [Fact]
    public void A_wait_for_nothing_ends_after_its_limit()
    {
        using var never = new ManualResetEventSlim();
        var waited = Stopwatch.StartNew();
        Assert.False(AwakeClock.Wait(TimeSpan.FromMilliseconds(30), never.Wait));
        Assert.True(waited.Elapsed >= TimeSpan.FromMilliseconds(30));
    }

    [Fact, Long]
    public void Linux_tells_how_long_a_thread_has_been_runnable()
    {
        Prerequisite.Require(File.Exists("/proc/self/schedstat"), "Linux with scheduler statistics");
        var (before, waited) = (Effort.Measure(), Stopwatch.StartNew());
        while (Effort.Measure().Threads.Max(thread => thread.Value - before.Threads.GetValueOrDefault(thread.Key)) < 0.3)
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(3), "A spinning thread left no trace.");
        }
    }

    private Pulse Start(bool knowsThreads) => new(() => now, () =>
    {
        whileMeasuring?.Invoke();
        return new(processor, collecting, knowsThreads ? new Dictionary<string, double> { ["1"] = runnable } : []);
    });

    private void Idle(Pulse pulse, int seconds)
    {
        for (var beat = 0; beat < 5 * seconds; beat++)
        {
            now += 0.2;
            pulse.Beat();
        }
    }
}
