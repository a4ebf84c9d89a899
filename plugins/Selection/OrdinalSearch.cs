using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Selection;

/// <summary>Ordinal transformation and optimal sampling (Xu and others 2016), with the grouping left open.</summary>
internal abstract class OrdinalSearch(OptimiserContext context, Mo2tosOptions options) : SelectionProcedure(context)
{
    private const int DefaultCandidates = 5000;
    private const int FinalistReplications = 3;

    // Two members that happen to agree would otherwise starve their group for good.
    private const int PooledDegrees = 2;

    private Fidelity Low => Context.Task.Fidelities[^1];

    protected override async Task Search()
    {
        var groups = await TransformOrdinally();
        await SampleOptimally(groups, reserve: IsDeterministic ? 0 : Math.Floor((decimal)options.FinalShare * Remaining));
        Contenders = [.. Contenders.OrderBy(point => TallyOf(point).Mean).Take(options.Finalists)];
        await AllocateOptimally(FinalistReplications);
    }

    /// <summary>The first rank of each group, ascending from 0.</summary>
    /// <param name="values">The low-fidelity values, ascending; a failure is positive infinity.</param>
    /// <param name="groups">The most groups, which is no more than the number of values.</param>
    protected abstract int[] Partition(double[] values, int groups);

    private async Task<Queue<Point>[]> TransformOrdinally()
    {
        var count = CandidateCount();
        var candidates = Candidates.Of(Space, count, count, Random);
        if (candidates.Length == 1)
        {
            return [new(candidates)];
        }

        // Common random numbers, in case the low fidelity is noisy too.
        var requests = candidates.Select(point => new Request(point) { Fidelity = Low, FirstReplication = 0 });
        var observations = await Evaluate([.. requests]);
        Observation[] ranked = [.. observations.OrderBy(observation => observation.Merit)];
        var starts = Partition([.. ranked.Select(observation => observation.Merit)], Math.Min(options.Groups, ranked.Length));
        return [.. starts.Zip([.. starts[1..], ranked.Length], (from, to) => InSamplingOrder(ranked[from..to]))];
    }

    private async Task SampleOptimally(Queue<Point>[] groups, decimal reserve)
    {
        // A group's tally holds one value per member, so its spread is that between solutions, not between replications.
        Tally[] tallies = [.. groups.Select(_ => new Tally())];
        var open = Enumerable.Range(0, groups.Length).Where(j => groups[j].Count > 0);
        while (Remaining > reserve && open.Any())
        {
            var emptiest = open.MinBy(j => tallies[j].Count);
            var isFirstStage = tallies[emptiest].Count < options.InitialPoints;
            var group = isFirstStage ? emptiest : Allocation.MostStarved(tallies, open, PooledDegrees);
            var member = groups[group].Dequeue();
            Contenders.Add(member);
            await TopUp([member], options.Replications);
            tallies[group].Add(TallyOf(member).Mean);
        }
    }

    // A dear low fidelity, or a large budget, gets as many candidates as could all be simulated, so that none of it is idle.
    private int CandidateCount()
    {
        var cost = Math.Max(Low.Cost, 1e-9m);
        var usual = Math.Max(Math.Min(DefaultCandidates, Remaining / 10 / cost), Math.Min(Remaining / (1 + cost), 1_000_000));
        return (int)Math.Min(options.Candidates ?? usual, Math.Max(Remaining - 1, 0) / cost);
    }

    private Queue<Point> InSamplingOrder(Observation[] members)
    {
        if (options.Order == MemberOrder.Random)
        {
            Random.Shuffle<Observation>(members);
        }

        return new(members.Select(member => member.Point));
    }
}
