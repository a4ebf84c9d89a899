using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// Chooses the final answer by successive halving on common random numbers. Each finalist starts from what the search believes
/// of it, so the race adds to that evidence and does not replace it. With several slots, a round begins as
/// soon as one is free.
/// </summary>
internal sealed class Race(Evidence evidence, IEnumerable<Observation> history, Slots slots)
{
    private const int MostFinalists = 6;

    // The search picked these points for looking good, so its beliefs about them are too sure.
    private const double Doubt = 1.2;

    private readonly List<Point> finalists = [];
    private readonly List<Heat> heats = [];

    // Far above the numbers that the search has used, and past any earlier race's, whose luck would otherwise count twice.
    private long nextReplication = (1L << 40) + history.Select(one => one.Replication + 1).DefaultIfEmpty().Max();

    /// <summary>The finalist in front; null before the race.</summary>
    public Point? Leader { get; private set; }

    /// <summary>
    /// Margins on the constraints, in standard deviations. The best point under each makes a ladder from bold to safe plans,
    /// which is a better field than the favourite's neighbours.
    /// </summary>
    public static double[] Cautions(SearchTask task) => task.StochasticConstraints.Count > 0 ? [3, 5, 2, 1, 8] : [0];

    public async Task Run(IEnumerable<Point> nominees, int replications)
    {
        var size = Math.Clamp(replications / 6, 2, MostFinalists);
        finalists.AddRange(nominees.Concat(evidence.Leaders().Select(belief => belief.Point)).Distinct().Take(size));
        List<Point> contenders = [.. finalists];
        size = finalists.Count;
        for (var rounds = (int)Math.Ceiling(PortableMath.Log2(size)); rounds > 0; rounds--)
        {
            var each = replications / rounds / size;
            heats.Add(new(contenders[..size], nextReplication, each));
            slots.Launch(each > 0 ? heats[^1].Requests(isAbreast: slots.Overlap) : [], heats[^1].Add);
            (nextReplication, replications) = (nextReplication + each, replications - (each * size));
            await (rounds > 1 ? slots.Free() : slots.Until(() => slots.AreIdle));
            if (each > 0 || evidence.IsBehind)
            {
                contenders = Ranked([.. contenders.Union(Latecomers())]);
            }

            // A finalist that is cut while results are still to come can return when they have.
            size = (size + 1) / 2;
            contenders = slots.AreIdle ? contenders[..size] : contenders;
            Leader = contenders[0];
        }
    }

    // The search's last results can arrive after the race has begun.
    private List<Point> Latecomers()
    {
        if (!evidence.IsBehind)
        {
            return [];
        }

        evidence.Update(finalists[0]);
        List<Point> latecomers = [.. evidence.Leaders().Take(2).Select(belief => belief.Point).Except(finalists)];
        finalists.AddRange(latecomers);
        return latecomers;
    }

    private List<Point> Ranked(List<Point> contenders)
    {
        var beliefs = evidence.Believe(finalists).ToDictionary(belief => belief.Point, Doubted);
        foreach (var (runners, results) in heats.SelectMany(heat => heat.Blocks()))
        {
            foreach (var belief in Updated(runners.ConvertAll(point => beliefs[point]), results))
            {
                beliefs[belief.Point] = belief;
            }
        }

        return [.. contenders.OrderByDescending(point => beliefs[point].Worth)];
    }

    private static Belief Doubted(Belief belief) => belief with
    {
        Outputs = [.. belief.Outputs.Select(output => output with { StandardDeviation = Doubt * output.StandardDeviation })],
    };

    private static Prediction Combine(Prediction prior, double mean, double variance)
    {
        var priorVariance = prior.StandardDeviation * prior.StandardDeviation;
        var gain = priorVariance + variance > 0 ? priorVariance / (priorVariance + variance) : 1;
        return new(prior.Mean + (gain * (mean - prior.Mean)), Math.Sqrt(gain * variance));
    }

    private IEnumerable<Belief> Updated(List<Belief> field, List<Observation[]> results)
    {
        var outputs = Enumerable
            .Range(0, evidence.Gauges.Count)
            .Select(output =>
                Updated(
                    [.. field.Select(belief => belief.Outputs[output])],
                    [.. results.Select(own => Array.ConvertAll(own, one => evidence.Measure(one, output)))],
                    output))
            .ToList();
        return field.Select((belief, i) => belief with { Outputs = [.. outputs.Select(predictions => predictions[i])] });
    }

    // A constraint is about a level, so all noise counts. The objective is only compared, so what the finalists share drops out.
    private Prediction[] Updated(Prediction[] priors, double[][] values, int output)
    {
        var (count, each, noise) = (values.Length, values[0].Length, PortableMath.Pow(evidence.Noise(output), 2));
        double[] means = [.. values.Select(own => own.Average())];
        double[] common =
        [
            .. Enumerable.Range(0, each).Select(k => output == 0 ? values.Average(own => own[k]) - means.Average() : 0),
        ];
        var squares = values
            .Select((own, i) => own.Select((value, k) => PortableMath.Pow(value - means[i] - common[k], 2)).Sum()).Sum();
        var variance = (squares + noise) / (((output == 0 ? count - 1 : count) * (each - 1)) + 1);
        var shift = output == 0 ? priors.Average(prior => prior.Mean) - means.Average() : 0;
        return [.. priors.Select((prior, i) => Combine(prior, means[i] + shift, variance / each))];
    }
}
