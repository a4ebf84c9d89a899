using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Threshold;

internal sealed record StraddleOptions
{
    [Range(1, 100_000)]
    [Description("The size of the first Latin hypercube. By default 3 per variable and 3 more, but at most half the budget.")]
    public int? InitialPoints { get; init; }

    [Range(1, 1_000_000)]
    [Description("How many grid points, drawn afresh at each step, compete to be the next.")]
    public int Candidates { get; init; } = 1000;
}

/// <summary>The straddle heuristic (Bryan et al. 2005): sample where the mean is both uncertain and near the target.</summary>
[Optimiser("straddle", "1.1", "Finds a threshold by sampling where a Gaussian process is least sure of the side.",
    UsesHistory = true)]
internal sealed class Straddle(OptimiserContext context, StraddleOptions options) : ThresholdSearch(context)
{
    private const double Width = 1.96;

    protected override async Task Search()
    {
        var initial = options.InitialPoints ?? Math.Clamp(SimulationsLeft / 2, 1, 3 * (Model.Features.Dimension + 1));
        if (initial - Context.TopHistory.Count() is > 0 and var missing)
        {
            await Evaluate([.. LatinHypercube.Sample(Space, missing, Random).Select(point => new Request(point))]);
        }

        var known = Context.TopHistory.Where(one => one.Fidelity.IsDeterministic).Select(one => one.Point).ToHashSet();
        List<int> open = [.. Enumerable.Range(0, Grid.Count).Where(index => !known.Contains(Grid[index]))];
        while (open.Count > 0)
        {
            var next = Best([.. Draw(open)]);
            await Evaluate(Grid[next]);
            if (Context.Task.TopFidelity.IsDeterministic)
            {
                open.Remove(next);
            }
        }
    }

    private int Best(int[] candidates)
    {
        if (!Model.HasData)
        {
            return candidates[0];
        }

        var straddles = Model.Predict(candidates).Select(at => (Width * at.StandardDeviation) - Math.Abs(at.Mean - Target));
        return candidates.Zip(straddles)
            .OrderByDescending(candidate => candidate.Second)
            .Select(candidate => candidate.First)
            .FirstOrDefault(index => !Model.IsLikelyToFail(index), candidates[0]);
    }

    // The first steps of a shuffle: a sample without replacement.
    private IEnumerable<int> Draw(List<int> open)
    {
        for (var drawn = 0; drawn < Math.Min(options.Candidates, open.Count); drawn++)
        {
            var other = drawn + Random.NextInt(open.Count - drawn);
            (open[drawn], open[other]) = (open[other], open[drawn]);
            yield return open[drawn];
        }
    }
}
