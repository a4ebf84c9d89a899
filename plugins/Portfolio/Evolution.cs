using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// Differential evolution, current-to-pbest/1/bin with a shrinking population, for functions that can be called thousands of
/// times. Its steps are differences between members, so they come to follow valleys and constraints unaided.
/// </summary>
/// <param name="map">The space.</param>
/// <param name="random">The source of randomness.</param>
/// <param name="judge">Gives the fitness of each point of a batch.</param>
internal sealed class Evolution(
    FeatureMap map,
    RandomStream random,
    Func<IReadOnlyList<Point>, Task<IReadOnlyList<Fitness>>> judge)
{
    private const int SmallestPopulation = 8;

    // Keeps a population of whole numbers moving after its members have become alike.
    private const double MutationRate = 0.15;

    private readonly Space space = map.Space;

    /// <summary>From the space's start, any promising points, and then random ones. The result is best first.</summary>
    public async Task<List<Member>> Search(int evaluations, IEnumerable<Point>? promising = null)
    {
        var size = Math.Min(
            Math.Clamp(evaluations / 40, SmallestPopulation, 20 + (4 * space.Dimension)),
            Math.Max(1, evaluations));
        List<Point> first = [.. (promising ?? []).Prepend(space.Start).Distinct().Take(size)];
        first.AddRange(Enumerable.Range(0, size - first.Count).Select(_ => space.Sample(random)));
        return await Improve(await Judge(first), evaluations - size);
    }

    /// <summary>From members that have been judged. The result is best first.</summary>
    public async Task<List<Member>> Improve(IEnumerable<Member> members, int evaluations)
    {
        var population = Sorted(members);
        for (var (left, size) = (evaluations, population.Count); left > 0;)
        {
            var trials = await Judge([.. population.Take(left).Select(member => Trial(member.Point, population))]);
            left -= trials.Count;
            var taken = population.Select(member => member.Point).ToHashSet();
            foreach (var (i, trial) in trials.Index())
            {
                population[i] =
                    trial.Fitness.IsNoWorseThan(population[i].Fitness) && taken.Add(trial.Point) ? trial : population[i];
            }

            population =
            [
                .. Sorted(population)
                    .Take(SmallestPopulation + (int)(Math.Max(0L, size - SmallestPopulation) * left / evaluations)),
            ];
        }

        return population;
    }

    public async Task<List<Member>> Judge(IReadOnlyList<Point> points) =>
        [.. points.Zip(await judge(points), (point, fitness) => new Member(point, fitness))];

    private static List<Member> Sorted(IEnumerable<Member> members) => [.. members.OrderBy(member => member.Fitness.Key)];

    private Point Trial(Point parent, List<Member> population)
    {
        Point Pick(int among) => population[random.NextInt(among)].Point;
        var (leader, plus, minus) = (Pick((population.Count + 5) / 6), Pick(population.Count), Pick(population.Count));
        var (weight, crossover, forced) = (
            random.NextDouble(0.4, 1),
            random.NextDouble() < 0.6 ? 1 : random.NextDouble(),
            random.NextInt(space.Dimension));
        var unit = space.ToUnit(parent);
        for (var j = 0; j < unit.Length; j++)
        {
            var variable = space.Variables[j];
            if (j == forced || random.NextDouble() < crossover)
            {
                unit[j] =
                    variable.Kind == VariableKind.Categorical
                        ? variable.ToUnit(random.NextDouble() < weight ? leader[j] : plus[j])
                        : unit[j]
                            + (
                                weight
                                * (variable.ToUnit(leader[j]) - unit[j] + variable.ToUnit(plus[j]) - variable.ToUnit(minus[j])));
            }
        }

        var trial = space.FromUnit(unit);
        return trial == parent || trial == leader || random.NextDouble() < MutationRate
            ? map.Perturb(parent, 0.3 * PortableMath.Pow(0.003, random.NextDouble()), Math.Min(1, 2.0 / space.Dimension), random)
            : trial;
    }
}
