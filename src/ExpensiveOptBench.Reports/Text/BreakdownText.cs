using ExpensiveOptBench.Reports.Grouping;
using ExpensiveOptBench.Reports.Scoring;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Text;

/// <summary>The tables of scores by what was varied, and the words around their charts.</summary>
internal static class BreakdownText
{
    private const int FewValues = 6;

    public static string Title(Breakdown breakdown) =>
        breakdown.Optimiser is { } family ? $"Score of {family} by {breakdown.Key}" : $"Score by {breakdown.Key}";

    public static string Caption(Breakdown breakdown)
    {
        var (least, most) = (breakdown.Slices.Min(one => one.ProblemCount), breakdown.Slices.Max(one => one.ProblemCount));
        var problems = least == most ? Count(most, "problem") : $"{least} to {most} problems";
        var blocks = breakdown.Slices.Where(slice => slice.Scores.Any(score => score.Low is not null))
            .Select(slice => slice.IntervalsOver)
            .Distinct()
            .ToList();
        return $"Means over {problems}{(breakdown.Optimiser is null ? " each" : " and over any other varied options")}"
            + (blocks.Count > 0 ? $", with 95% intervals over {List(blocks, "or")}." : ". Too few repeats for intervals.")
            + (breakdown.IsUneven ? $" Not every {breakdown.Key} has the same problems, so compare within one." : "");
    }

    public static TextTable Table(Breakdown breakdown)
    {
        var (title, caption, slices, entrants) = (Title(breakdown), Caption(breakdown), breakdown.Slices, breakdown.Entrants);
        (Column, Func<Slice, string?>) values = (new(breakdown.Key, Numeric: false), slice => slice.Value);
        var table = breakdown.Optimiser is not null
            ? TextTable.Of(
                title,
                caption,
                slices,
                values,
                (new("Score"), slice => Score(slice.Scores[0].Score)),
                (new("95% interval"), slice => Interval(slice.Scores[0], " to ")))

            // The longer list runs down the page.
            : slices.Count > Math.Max(FewValues, entrants.Count)
                ? TextTable.Of(title, caption, slices, [values, .. entrants.Select(EntrantColumn)])
                : TextTable.Of(title, caption, entrants, [(Column.Optimiser, one => one), .. slices.Select(ValueColumn)]);
        var hasGaps = slices.Any(slice => slice.Scores.Count < entrants.Count);
        return table with
        {
            KeyColumns = 1,
            Remarks = hasGaps ? ["A dash marks an entrant that did not enter all of those problems."] : [],
        };
    }

    /// <summary>What an attainment chart covers, as in "separable in dimension 5".</summary>
    public static string Subject(ScoredStudy study, Attainment attainment) => attainment switch
    {
        { Group: { } group, Dimension: { } dimension } => $"{group} in dimension {dimension}",
        { Group: { } group } => group,
        { Dimension: { } dimension } => $"dimension {dimension}",
        { ProblemCount: > 1 and var count } when count == study.Problems.Count => "all problems",
        _ => study.Name(study.Leaderboards[attainment.Leaderboard!.Value - 1].Problems),
    };

    public static string Caption(Attainment attainment) =>
        $"The share of (run, target) pairs reached at assessed checkpoints, over {Count(attainment.ProblemCount, "problem")}. "
        + $"The {Attainment.Targets} targets are evenly spaced in score, up to 100"
        + (attainment.Problems.All(problem => problem.Scale.IsLog) ? ", and so in the logarithm of the gap." : ".")
        + (attainment.Evaluations.Count > attainment.Problems.Max(problem => problem.Entry.Assessment.Checkpoints)
            ? " Budgets differ, and a run counts only from its first checkpoint."
            : "");

    public static string AxisTitle(Attainment attainment) => attainment.PerDimension ? "Evaluations / dimension" : "Evaluations";

    private static (Column, Func<Slice, string?>) EntrantColumn(string entrant) =>
        (new(entrant), slice => Entry(slice.ScoreOf(entrant)));

    private static (Column, Func<string, string?>) ValueColumn(Slice slice) =>
        (new(slice.Value), entrant => Entry(slice.ScoreOf(entrant)));

    // No score is negative, so a hyphen is clear, and it saves a sixth of the width.
    private static string? Entry(SliceScore? score) =>
        score is null ? null : Interval(score, "-") is { } range ? $"{Score(score.Score)} ({range})" : Score(score.Score);

    private static string? Interval(SliceScore score, string to) =>
        score.Low is null ? null : Score(score.Low) + to + Score(score.High);
}
