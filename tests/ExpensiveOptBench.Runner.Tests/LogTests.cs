using CsCheck;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class LogTests : IDisposable
{
    private const string Study = """ "repeats": 2, "budget": 3, "problems": ["ramp"], "optimisers": ["walker"] """;

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Fact]
    public void A_failure_has_its_whole_stack_trace_in_the_log_of_its_own_run_and_a_silent_run_has_none()
    {
        var calls = 0;
        workshop.IsDown = (_, _) => ++calls == 2 && Deep();

        workshop.Run(Study);

        var log = Assert.Single(Directory.GetFiles(workshop.PathTo("out/logs"), "*", SearchOption.AllDirectories));
        Assert.Equal(Path.GetFullPath(workshop.PathTo("out/logs/ramp/walker/000.log")), Path.GetFullPath(log));
        Assert.Matches(@"(?s)outer.*FormatException: inner.*Ramp\.Simulate", File.ReadAllText(log));
    }

    [Fact]
    public void A_flood_keeps_its_start_and_its_end_within_the_bound()
    {
        var job = Job.Of(new("p", "o", 0));
        using (var log = new JobLog(workshop.PathTo("")))
        {
            log.Begin(job);
            for (var line = 0; line < 400_000; line++)
            {
                log.WriteLine($"line {line}");
            }
        }

        var lines = File.ReadAllLines(workshop.PathTo(job.LogName));
        Assert.InRange(new FileInfo(workshop.PathTo(job.LogName)).Length, 1, 1 << 20);
        Assert.Equal(("line 0", "line 399999"), (lines[1], lines[^1]));
        Assert.Single(lines, line => line.Contains("left out"));
    }

    [Fact]
    public void Any_two_labels_have_logs_of_their_own_inside_the_folder()
    {
        var label = Gen.String[Gen.Char["a./\\:_ é"], 0, 4];
        Gen.Select(label, label).Sample(
            (one, other) =>
            {
                var path = LogFolder.Of(new RunKey(one, other, 0));
                Assert.Matches(@"^logs[/\\][\w-]+[/\\][\w-]+[/\\]000\.log$", path);
                Assert.Equal(one == other, path == LogFolder.Of(new RunKey(other, one, 0)));
            },
            seed: "0000000000aa");
    }

    private static bool Deep() => throw new InvalidOperationException("outer", new FormatException("inner"));
}
