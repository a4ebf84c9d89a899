using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// Chooses the final answer by successive halving on common random numbers. Each finalist starts from what the search believes
/// of it, so the race adds to that evidence and does not replace it.
/// </summary>
internal sealed class Race(Evidence evidence, IEnumerable<Observation> history, Evaluator evaluate)
{
    private const int MostFinalists = 6;

    // The search picked these points for looking good, so its beliefs about them are too sure.
    private const double Doubt = 1.2;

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
        List<Point> points = [.. nominees.Concat(evidence.Leaders().Select(belief => belief.Point)).Distinct().Take(size)];
        var field = evidence
            .Believe(points)
            .ConvertAll(belief =>
                belief with
                {
                    Outputs =
                    [
                        .. belief.Outputs.Select(output => output with { StandardDeviation = Doubt * output.StandardDeviation }),
                    ],
                });
        for (var rounds = (int)Math.Ceiling(PortableMath.Log2(field.Count)); rounds > 0; rounds--)
        {
            var each = replications / rounds / field.Count;
            if (each > 0)
            {
                var observations = await evaluate(
                    field.ConvertAll(belief => new Request(belief.Point)
                    {
                        Replications = each,
                        FirstReplication = nextReplication,
                    }));
                (nextReplication, replications) = (nextReplication + each, replications - observations.Count);
                field = [.. Updated(field, observations.Chunk(each).ToList()).OrderByDescending(belief => belief.Worth)];
            }

            field = field[..((field.Count + 1) / 2)];
            Leader = field[0].Point;
        }
    }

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
