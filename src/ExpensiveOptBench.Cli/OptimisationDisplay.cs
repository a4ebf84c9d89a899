using System.Diagnostics;
using ExpensiveOptBench.Reports.Optimising;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Optimising;

namespace ExpensiveOptBench.Cli;

/// <summary>Shows an optimisation's progress as a study's is shown, and the best plan so far.</summary>
internal sealed class OptimisationDisplay(string folder, Manifest study) : IDisposable
{
    private const int MostVariables = 30;

    private readonly ProgressDisplay display = new();
    private readonly OptimisationMeter meter = new(folder, study);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ProblemEntry problem = study.Problems[0];

    public void Show(StudyProgress progress)
    {
        var now = meter.Read(clock.Elapsed.TotalSeconds);
        var stage = now.ToValue is { } left
            ? $"valuing the plan, {left} to go"
            : FormattableString.Invariant($"{now.Spent:0.##}/{problem.Budget:G29} spent");
        string? best = null;
        if (now.Leader is { } leader)
        {
            var settings = problem.Variables.Zip(PlanSummary.Settings(problem, leader.X))
                .Where(pair => pair.Second is not null).Select(pair => $"{pair.First.Name}={pair.Second}").ToList();
            best = $"best so far: {PlanSummary.Observed(leader)}, at {string.Join(", ", settings.Take(MostVariables))}"
                + (settings.Count > MostVariables ? ", ..." : "");
        }

        var time = now.SecondsLeft is { } seconds ? TimeSpan.FromSeconds(Math.Min(seconds, 1e9)) : (TimeSpan?)null;
        display.Show(progress with { Share = now.Share, TimeLeft = time, NewFailures = [] }, stage, best);
    }

    public void Dispose() => display.Dispose();
}
