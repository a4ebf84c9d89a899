using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>Proposes the point that looks best under the cheap model plus its learnt correction.</summary>
/// <param name="space">The space.</param>
/// <param name="cheap">The cheap model.</param>
/// <param name="evidence">The correction.</param>
/// <param name="seeds">The cheap model's own best points.</param>
/// <param name="random">The source of randomness.</param>
internal sealed class CorrectedSearch(
    Space space,
    CheapModel cheap,
    Evidence evidence,
    IEnumerable<Point> seeds,
    RandomStream random)
{
    private const int Population = 16;

    private readonly FeatureMap map = new(space);
    private List<Point> carried = [.. seeds];

    /// <summary>A point in the widest gap between observed ones: a correction fitted to few can be sure of the wrong valley.</summary>
    public async Task<Point> Explore(IReadOnlyList<Point> pending)
    {
        var seen = evidence.Points.Concat(pending).Select(map.Encode).ToList();
        var farthest = Enumerable.Range(0, 50).Select(_ => space.Sample(random))
            .MaxBy(point => seen.Min(other => Vectors.SquaredDistance(map.Encode(point), other)))!;
        await cheap.Learn([farthest]);
        return farthest;
    }

    /// <param name="calls">How many calls of the cheap model it may take.</param>
    /// <param name="judge">How to rank beliefs.</param>
    /// <param name="avoidRepeats">Whether points that have been observed are of no further use.</param>
    /// <param name="pending">Points that are in flight, and so not wanted again.</param>
    public async Task<Point> Propose(int calls, Func<Belief, Fitness> judge, bool avoidRepeats, IReadOnlyList<Point> pending)
    {
        var taken = pending.Concat(avoidRepeats ? evidence.Points : []).Select(space.Canonical).ToHashSet();
        var evolution = new Evolution(map, random, async points =>
        {
            await cheap.Learn(points);
            return evidence
                .Believe(points)
                .ConvertAll(belief => taken.Contains(space.Canonical(belief.Point)) ? Fitness.Failed : judge(belief));
        });

        // Random points keep the search global, for when the cheap model's valley proves to be the wrong one.
        var fresh = Enumerable.Range(0, calls / 6).Select(_ => space.Sample(random));
        var leaders = evidence.Leaders().Take(4).Select(belief => belief.Point).ToList();
        var near = leaders.Select(leader => map.Perturb(leader, 0.1 * PortableMath.Pow(0.01, random.NextDouble()), 1, random));
        var judged = await evolution.Judge([.. carried.Concat(leaders).Concat(near).Concat(fresh).Distinct()]);
        var population = await evolution.Improve(
            judged.OrderBy(member => member.Fitness.Key).Take(Population),
            calls - (calls / 6) - leaders.Count);
        carried = population.ConvertAll(member => member.Point);
        return carried[0];
    }
}
