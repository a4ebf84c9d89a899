using ExpensiveOptBench.Reports.Scoring;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>The table of scores and elapsed times, with a row for each method and columns for each number of workers.</summary>
internal static class ElapsedText
{
    public static string ClockOf(ScoredStudy study) => study.Whole.SimulatedClock
        ? "Times are on the simulated clock, on which optimisers take none."
        : "Times are on the real clock of the machine that ran the study.";

    /// <summary>Null if none of the problems has elapsed times.</summary>
    public static TextTable? Table(ScoredStudy study, params IReadOnlyList<ScoredProblem> problems)
    {
        List<ElapsedCurve> curves = [.. problems.SelectMany(problem => ElapsedCurve.AllOf(study, problem))];
        if (curves.Count == 0)
        {
            return null;
        }

        ElapsedCurve[][] rows = [.. curves.GroupBy(curve => (curve.Problem, curve.Method)).Select(row => row.ToArray())];
        var table = TextTable.Of(
            problems is [var only] ? $"Elapsed time on {only.Label}" : "Elapsed time",
            $"The mean score and time at the end of the budget; xN is with N workers. {ClockOf(study)}",
            rows,
            [
                (new("Problem", Numeric: false), row => problems.Count > 1 ? row[0].Problem : null),
                (Column.Optimiser, row => row[0].Method),
                .. curves.Select(curve => curve.Workers).Distinct().Order().SelectMany(Columns),
            ]);
        var tolerance = Number(study.Whole.Scoring.Tolerance);
        return curves.All(curve => SpeedUp(curve) is null) ? table : table with
        {
            Remarks = [$"Speed-up: how many times sooner it comes within {tolerance} of its final score with one worker."],
        };
    }

    private static IEnumerable<(Column, Func<ElapsedCurve[], string?>)> Columns(int workers)
    {
        (Column, Func<ElapsedCurve[], string?>) Of(string heading, Func<ElapsedCurve, string?> text) => (
            new($"{heading} x{workers}"),
            row => Array.Find(row, one => one.Workers == workers) is { } curve ? text(curve) : null);
        return [Of("Score", curve => Score(curve.Score)), Of("Time", curve => Duration(curve.Seconds)), Of("Speed-up", SpeedUp)];
    }

    private static string? SpeedUp(ElapsedCurve curve) =>
        curve.Workers == 1 || curve.Target is null ? null : Fixed(curve.SpeedUp, 1) ?? "not reached";
}
