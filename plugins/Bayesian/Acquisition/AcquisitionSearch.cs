using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

/// <summary>A feasible point and its acquisition loss.</summary>
internal sealed record Candidate(Point Point, double Loss);

/// <summary>Screens uniform points and points near the incumbent, then refines the best of each kind by gradient.</summary>
internal sealed class AcquisitionSearch(FeatureMap map, RandomStream random)
{
    private const int Uniform = 40;
    private const int Near = 24;

    private readonly SpaceMinimiser minimiser = new(map) { MaxEvaluations = 30, Tolerance = 1e-3 };

    // The best refined point that was passed over. Starting from it again lets a long climb span several steps.
    private Point? runnerUp;

    /// <summary>Distinct candidates, best first, from the <paramref name="box"/> or else the whole space.</summary>
    public List<Candidate> Rank(LogImprovement acquisition, Point incumbent, Box? box = null)
    {
        Point Inside(Point point) => box?.Clamp(point) ?? point;
        var uniform = Screen(acquisition, Uniform, () => box?.Sample(random) ?? map.Space.Sample(random));
        var near = Screen(acquisition, Near, () => Inside(Nearby(incumbent)));
        List<Candidate> refined = [Refine(acquisition, near[0].Point, box), Refine(acquisition, uniform[0].Point, box)];
        if (runnerUp is not null)
        {
            refined.Add(Refine(acquisition, Inside(runnerUp), box));
        }

        runnerUp = refined.OrderBy(candidate => candidate.Loss).ElementAt(1).Point;
        var all = refined.Concat(near).Concat(uniform);
        return [.. all.OrderBy(candidate => candidate.Loss).DistinctBy(candidate => candidate.Point)];
    }

    // Steps of every size from a third of the range to a three-hundredth, in a few variables or in many.
    private Point Nearby(Point centre)
    {
        var deviation = 0.3 * PortableMath.Pow(0.01, random.NextDouble());
        return map.Perturb(centre, deviation, PortableMath.Pow(map.Space.Dimension, -random.NextDouble()), random);
    }

    private Candidate Refine(LogImprovement acquisition, Point start, Box? box)
    {
        var (point, loss) = minimiser.Minimise(acquisition.Loss, start, box?.Bounds);
        return new(point, loss);
    }

    private List<Candidate> Screen(LogImprovement acquisition, int count, Func<Point> draw)
    {
        var (points, features) = (new Point[count], new double[count * map.Dimension]);
        for (var i = 0; i < count; i++)
        {
            map.Encode(points[i] = draw(), features.AsSpan(i * map.Dimension, map.Dimension));
        }

        var losses = acquisition.Losses(features, count);
        return [.. points.Select((point, i) => new Candidate(point, losses[i])).OrderBy(candidate => candidate.Loss)];
    }
}
