using CsCheck;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class EventCalendarTests
{
    [Fact]
    public void Events_come_out_as_a_stable_sort_by_time_would_give_them() => Gen.Int[0, 9].Array[0, 60].Sample(
        times =>
        {
            var calendar = new EventCalendar<int>();
            foreach (var (index, time) in times.Index())
            {
                calendar.Schedule(time, index);
            }

            foreach (var expected in times.Index().OrderBy(entry => entry.Item))
            {
                Assert.Equal(expected.Item, calendar.NextTime);
                Assert.True(calendar.TryNext(out var time, out var index));
                Assert.Equal((expected.Index, (double)expected.Item), (index, time));
            }

            Assert.False(calendar.TryNext(out _, out _));
            Assert.Equal(double.PositiveInfinity, calendar.NextTime);
        },
        seed: "0000000000001",
        threads: 1);
}
