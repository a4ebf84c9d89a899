namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>
/// The choice of an answer under a noisy constraint. Points that shared their random numbers shared their luck, so all may have
/// seemed feasible. But their order holds: this lines them up from best to safest, and bisects the line on fresh numbers.
/// </summary>
internal sealed class Ladder(SearchTask task)
{
    private const int MostTests = 4, LeastReplications = 4;
    private const double StandardErrors = 1.5;

    private readonly int[] outputs = [.. task.StochasticConstraints.Select(constraint => task.IndexOfOutput(constraint.Output))];
    private readonly Dictionary<Point, (Tally Objective, Tally Excess)> seen = [];

    public void Add(Observation observation)
    {
        seen.TryAdd(observation.Point, (new(), new()));
        seen[observation.Point].Objective.Add(observation.Objective);
        seen[observation.Point].Excess.Add(Enumerable.Range(0, outputs.Length).Max(k => Excess(observation, k)));
    }

    /// <summary>Reports each point that passes its test, the best last.</summary>
    public async Task Climb(Evaluator evaluate, int budget, Action<Point> pass)
    {
        var rungs = Rungs();
        var (low, high) = (0, rungs.Count);
        while (low < high && budget >= LeastReplications)
        {
            var tests = Math.Min(Math.Min(int.Log2(high - low) + 1, MostTests), budget / LeastReplications);
            var middle = (low + high) / 2;
            var sample = await evaluate(new Request(rungs[middle]) { Replications = budget / tests });
            budget -= sample.Count;
            if (Enumerable.Range(0, outputs.Length).All(k => Keeps(sample, k)))
            {
                pass(rungs[middle]);
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }
    }

    // The points that no other beats in both objective and excess, from the best that seemed feasible.
    private List<Point> Rungs()
    {
        var (rungs, least) = (new List<Point>(), double.Epsilon);
        foreach (var (point, (_, excess)) in seen.OrderBy(one => one.Value.Objective.Mean).ThenBy(one => one.Value.Excess.Mean))
        {
            if (excess.Mean < least)
            {
                rungs.Add(point);
                least = excess.Mean;
            }
        }

        return rungs;
    }

    private bool Keeps(IReadOnlyList<Observation> sample, int k)
    {
        var excess = new Tally();
        foreach (var observation in sample)
        {
            excess.Add(Excess(observation, k));
        }

        return excess.Mean + (StandardErrors * excess.StandardDeviation / Math.Sqrt(sample.Count)) <= 0;
    }

    // As a share of the limit, so that constraints can be compared.
    private double Excess(Observation observation, int k)
    {
        var constraint = task.StochasticConstraints[k];
        return observation.Failed
            ? double.PositiveInfinity
            : constraint.Excess(observation.Outputs[outputs[k]]) / (constraint.Limit == 0 ? 1 : Math.Abs(constraint.Limit));
    }
}
