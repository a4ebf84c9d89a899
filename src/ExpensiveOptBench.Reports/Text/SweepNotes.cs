using ExpensiveOptBench.Reports.Scoring;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>The notes on suites and sweeps: what their intervals mean, and what the text leaves out.</summary>
internal static class SweepNotes
{
    public static IEnumerable<string> OnIntervals(ScoredStudy study)
    {
        if (study.Leaderboards.Any(board => board.Instances is not null))
        {
            yield return "There are more instances than repeats, so intervals and tests over several instances take each "
                + "instance as one observation. They speak of further instances of these problems, and not of other problems.";
        }

        var withInstances = study.Leaderboards.Where(board => board is { Instances: null, Problems.Count: > 1 }
            && board.Scored.Any(problem => InstanceBlocks.IsInstance(problem.Entry)));
        if (withInstances.Any(board => board.Standings.Any(standing => standing.Low is null)))
        {
            yield return "Instances can stand in for repeats, but only where all of a leaderboard's problems have the same "
                + "number of them, and at least 2.";
        }
        else if (withInstances.Any())
        {
            yield return "Intervals and tests over repeats speak of these very instances, and not of further ones.";
        }

        if (study.Overview.Breakdowns.Count > 0)
        {
            yield return $"Scores by {List(study.Overview.Breakdowns.Select(one => one.Key).Distinct())} are not tested, and "
                + "each interval stands alone, so among many some will miss.";
        }
    }

    public static IEnumerable<string> OnOmissions(ScoredStudy study)
    {
        if (study.Problems.Count - study.Overview.Singles.Count is > 0 and var count)
        {
            yield return $"The tables of {Count(count, "single problem")} are left out. The page, JSON and CSV have them all, "
                + $"and --problems \"{study.Problems.Except(study.Overview.Singles).First().Label}\" prints one.";
        }

        foreach (var breakdown in study.Overview.Breakdowns.Where(one => !one.IsShown))
        {
            yield return $"{BreakdownText.Title(breakdown)} is left out, as it has {breakdown.Slices.Count} values. The page and "
                + "JSON have it.";
        }
    }
}
