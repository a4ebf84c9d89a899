using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>Maximises expected improvement under one forest, by local searches that change one variable at a time.</summary>
internal sealed class ChallengerSearch
{
    private const int Starts = 10, NeighboursOfNumber = 8, PlateauMoves = 10;
    private const double StepDeviation = 0.05;

    private readonly Space space;
    private readonly RandomForest forest;
    private readonly RandomStream random;
    private readonly double[] codes;
    private readonly List<Point> leaders;
    private readonly double level;
    private readonly int uniformPoints, mostNeighbours;

    public ChallengerSearch(Space space, RandomForest forest, IEnumerable<Point> evaluated, RandomStream random)
    {
        (this.space, this.forest, this.random, codes) = (space, forest, random, new double[space.Dimension]);
        leaders = [.. evaluated.OrderBy(point => Predict(point).Mean).Take(Starts)];
        level = Predict(leaders[0]).Mean;

        // Under linear constraints a uniform point can take a random walk to find, and a neighbour a projection.
        (uniformPoints, mostNeighbours) = space.Constraints.Count > 0 ? (100, 60) : (1000, 400);
    }

    /// <summary>The expected improvement on a cost of exp(level), by one whose logarithm is normal.</summary>
    public static double ExpectedImprovement(double level, Prediction log)
    {
        var (mean, deviation) = log;
        var v = (level - mean) / deviation;
        return deviation == 0
            ? 0
            : (PortableMath.Exp(level) * Normal.Cdf(v))
                - (PortableMath.Exp(mean + (deviation * deviation / 2)) * Normal.Cdf(v - deviation));
    }

    /// <summary>Where the local searches end, best first.</summary>
    public IEnumerable<Point> Ranked()
    {
        var uniform = Enumerable.Range(0, uniformPoints).Select(_ => space.Sample(random)).OrderByDescending(Gain).Take(Starts);
        return leaders.Concat(uniform).Select(Climb).OrderByDescending(end => end.Gain).Select(end => end.Point);
    }

    private Prediction Predict(Point point) => forest.Predict(RunHistory.Encode(space, point, codes));

    private double Gain(Point point) => ExpectedImprovement(level, Predict(point));

    // Takes the first better neighbour. A forest is flat in places, so where there is none it may move to an equal one.
    private (Point Point, double Gain) Climb(Point point)
    {
        var (gain, looksLeft) = (Gain(point), mostNeighbours);
        for (var sideways = 0; sideways < PlateauMoves && looksLeft > 0;)
        {
            var (next, nextGain) = (point, gain);
            foreach (var neighbour in Neighbours(point).Take(looksLeft))
            {
                looksLeft--;
                var found = Gain(neighbour);
                (next, nextGain) = found >= gain ? (neighbour, found) : (next, nextGain);
                if (found > gain)
                {
                    break;
                }
            }

            sideways += nextGain > gain ? 0 : 1;
            (point, gain) = (next, nextGain);
        }

        return (point, gain);
    }

    // Several normal steps for each active number, and every other choice of each active category.
    private IEnumerable<Point> Neighbours(Point point)
    {
        int[] order = [.. Enumerable.Range(0, space.Dimension).Where(j => Count(j) > 0 && space.IsActive(j, point.Span))];
        random.Shuffle<int>(order);
        var (x, rounds, turn) = (point.ToArray(), order.Select(Count).Append(0).Max(), random.NextInt(1 << 30));
        for (var round = 0; round < rounds; round++)
        {
            foreach (var j in order.Where(j => round < Count(j)))
            {
                var variable = space.Variables[j];
                x[j] = variable.Kind == VariableKind.Categorical
                    ? (point[j] + 1 + ((turn + round) % Count(j))) % variable.Choices.Count
                    : Step(variable, point[j]);
                yield return space.Constraints.Count > 0 ? space.Repair(x) : Point.Of(x);
                x[j] = point[j];
            }
        }
    }

    private int Count(int j) => space.Variables[j] switch
    {
        { IsConstant: true } => 0,
        { Kind: VariableKind.Categorical } category => category.Choices.Count - 1,
        _ => NeighboursOfNumber,
    };

    private double Step(Variable variable, double value)
    {
        var step = StepDeviation * random.NextNormal();
        var moved = variable.FromUnit(variable.ToUnit(value) + step);
        return variable.IsDiscrete && moved == value ? Math.Clamp(value + Math.Sign(step), variable.Min, variable.Max) : moved;
    }
}
