using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Lattice;

internal sealed record RapidGmiaOptions : GmiaOptions
{
    [Description("The size of the promising set, and the most steps taken inside it before the next global step.")]
    [Range(2, 10_000)]
    public int PromisingPoints { get; init; } = 50;
}

/// <summary>Rapid GMIA (Semelhago and others 2021): most steps update a small promising set, and not the whole field.</summary>
[Optimiser("rgmia", "1.1", "GMIA that takes most of its steps inside a small promising set.",
    Needs = Needs.NumericVariables, UsesHistory = true)]
internal sealed class RapidGmia(OptimiserContext context, RapidGmiaOptions options) : FieldSearch(context, options)
{
    protected override async Task<int> Advance(Belief belief, Contest contest, long stepsLeft)
    {
        var (inside, bestOutside) = belief.Promising(options.PromisingPoints);
        var mostSteps = Math.Min(options.PromisingPoints, stepsLeft);
        var leastImprovement = Math.Max(bestOutside, options.Tolerance);
        var (changed, steps) = (new SortedSet<int>(), 0);
        do
        {
            await Settle(inside, contest);
            changed.UnionWith(contest.Sites);
            contest = inside.NextContest();
        }
        while (++steps < mostSteps && contest.Improvement > leastImprovement);

        belief.Update(changed);
        return steps;
    }
}
