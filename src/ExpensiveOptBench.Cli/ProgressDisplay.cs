using System.Diagnostics;
using ExpensiveOptBench.Results.Assessments;

namespace ExpensiveOptBench.Cli;

/// <summary>
/// A bar that redraws itself on a terminal; elsewhere a line now and then, ever more rarely, to keep logs short.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 24;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double nextLine = 2;
    private double nextNews = 1;
    private string? news;
    private int drawn;
    private int failures;
    private string? outage;

    public int FailuresShown { get; init; } = 10;

    public void Show(StudyProgress progress)
    {
        // The play-offs come after all else, and count their own progress from 0.
        var stage = progress.Ended == progress.Runs && progress.Share < 1 ? ", assessing" : "";
        Show(progress, $"{progress.Ended}/{progress.Runs} runs{stage}", latest: null);
    }

    /// <param name="progress">How far the work has got.</param>
    /// <param name="stage">The same in words.</param>
    /// <param name="latest">News that gets a line of its own once it has changed, though not at every change.</param>
    public void Show(StudyProgress progress, string stage, string? latest)
    {
        if (latest is not null && latest != news && clock.Elapsed.TotalSeconds >= nextNews)
        {
            Erase();
            Terminal.Say(news = latest);
            nextNews = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 10, 2, 60);
        }

        foreach (var failure in progress.NewFailures.Where(_ => ++failures <= FailuresShown))
        {
            Erase();
            Terminal.Say($"failed: {failure}");
        }

        if (progress.NewWarnings.Count > 0)
        {
            Erase();
            Terminal.Warn(progress.NewWarnings);
        }

        if (progress.Outage is { } cause && FailureKind.Of(cause) != outage)
        {
            Erase();
            Terminal.Say($"waiting: {cause}");
            outage = FailureKind.Of(cause);
        }

        var left = progress.Outage is not null ? "waiting for the simulator"
            : progress.TimeLeft is { } time ? $"about {Duration(time)} left"
            : "time left not yet known";
        var status = $"{Math.Floor(100 * progress.Share),3}%  {stage}  {left}";
        if (live)
        {
            var line =
                $"[{new string('#', (int)(BarWidth * Math.Clamp(progress.Share, 0, 1))).PadRight(BarWidth, '.')}] {status}";
            Console.Error.Write($"\r{line.PadRight(drawn)}");
            drawn = line.Length;
        }
        else if (clock.Elapsed.TotalSeconds >= nextLine)
        {
            Terminal.Say(status);
            nextLine = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 4, 5, 600);
        }
    }

    public void Dispose() => Erase();

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 120 => $"{Math.Ceiling(time.TotalSeconds)} s",
            < 2 * 3600 => $"{time.TotalMinutes:F0} min",
            < 48 * 3600 => $"{time.TotalHours:F1} h",
            _ => $"{time.TotalDays:F1} days",
        };

    private void Erase()
    {
        Console.Error.Write(drawn == 0 ? "" : $"\r{new string(' ', drawn)}\r");
        drawn = 0;
    }
}
