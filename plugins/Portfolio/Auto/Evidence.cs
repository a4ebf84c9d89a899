using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>What is believed of one point: the objective first, then each constraint, in the units of their gauges.</summary>
internal sealed record Belief(Point Point, Prediction[] Outputs)
{
    // The point that looks best among many is more often over a limit than its own standard deviation says.
    private const double WinnersCurse = 1.15;

    /// <summary>The fitness if every output came out so many standard deviations above its mean.</summary>
    public Fitness At(double objective, double constraints) =>
        new(
            Outputs.Skip(1).Sum(output => Math.Max(0, output.Mean + (constraints * output.StandardDeviation))),
            Outputs[0].Mean + (objective * Outputs[0].StandardDeviation));

    /// <summary>The log of its expected gain over a typical point, counting nothing if it proves infeasible.</summary>
    public double Worth =>
        Outputs.Skip(1).Sum(output => Normal.LogCdf(-output.Mean / Math.Max(WinnersCurse * output.StandardDeviation, 1e-9)))
        + Normal.LogH(10 * (1 - Outputs[0].Mean));
}

/// <summary>
/// The top-fidelity observations, and for each output a Gaussian process of what the cheap model leaves unexplained.
/// </summary>
internal sealed class Evidence
{
    private const int Capacity = 200;

    // A margin on a constraint is wanted even where the process is sure, as the answer is judged on noisy replications too.
    private const double LeastDeviationInNoise = 0.15;

    private readonly FeatureMap map;
    private readonly CheapModel? cheap;
    private readonly GaussianProcessSettings settings;
    private readonly OrderedDictionary<Point, List<Observation>> observed = [];
    private readonly GaussianProcess[] processes;
    private int fittedTo;

    /// <param name="task">The task.</param>
    /// <param name="cheap">The cheap model, which must know every point that is added or asked about; null for none.</param>
    /// <param name="sample">Observations spread over the space, at least one of them a success.</param>
    public Evidence(SearchTask task, CheapModel? cheap, IReadOnlyList<Observation> sample)
    {
        (map, this.cheap) = (new(task.Space), cheap);
        var pairs = sample.Where(top => !top.Failed).Select(top => (top, cheap?[top.Point])).ToList();
        Gauges =
        [
            new(observation => observation.Objective, null, pairs),
            .. task
                .StochasticConstraints.Select(constraint => (Output: task.IndexOfOutput(constraint.Output), constraint.Limit))
                .Select(constraint => new Gauge(observation => observation.Outputs[constraint.Output], constraint.Limit, pairs)),
        ];
        settings = task.TopFidelity.IsDeterministic
            ? new() { NoiseVariance = new(1e-7, 1e-9, 0.1) { LogSd = 4 } }
            : new() { NoiseVariance = new(0.2, 1e-5, 10) { LogSd = 2 } };
        processes = [.. Gauges.Select(_ => new GaussianProcess(map.Dimension, settings))];
        sample.ToList().ForEach(Add);
    }

    public IReadOnlyList<Gauge> Gauges { get; }

    public IReadOnlyList<Point> Points => observed.Keys;

    /// <summary>How many independent replications an observation is worth.</summary>
    public Func<Observation, int> Weight { get; init; } = _ => 1;

    /// <summary>Whether anything has been added since the last update.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>The standard deviation of one replication of an output.</summary>
    public double Noise(int output) => processes[output].NoiseStandardDeviation;

    public bool Has(Point point) => observed.ContainsKey(point);

    /// <summary>An observation in the units of an output's gauge. A failure counts as a poor value.</summary>
    public double Measure(Observation observation, int output) => observation.Failed ? 2 : Gauges[output].Of(observation);

    public void Add(Observation observation)
    {
        observed.TryAdd(observation.Point, []);
        observed[observation.Point].Add(observation);
        IsBehind = true;
    }

    /// <summary>
    /// Conditions on the points nearest to <paramref name="focus"/>, and fits anew when the data have grown by a fifth.
    /// </summary>
    public void Update(Point focus)
    {
        IsBehind = false;
        var centre = map.Encode(focus);
        var kept = observed
            .Select(pair => (Features: map.Encode(pair.Key), Point: pair.Key, Observations: pair.Value))
            .OrderBy(site => Vectors.SquaredDistance(site.Features, centre))
            .Take(Capacity)
            .ToList();
        var total = observed.Values.Sum(observations => observations.Count);
        var refit = 5 * total > 6 * fittedTo;
        for (var output = 0; output < processes.Length; output++)
        {
            var process = new GaussianProcess(map.Dimension, settings) { Hyperparameters = processes[output].Hyperparameters };
            foreach (var (features, point, observations) in kept)
            {
                process.Add(
                    features,
                    observations.Average(one => Measure(one, output)) - Gauges[output].Expect(cheap?[point]),
                    observations.Sum(Weight));
            }

            processes[output] = process;
            if (refit)
            {
                process.Fit(25);
                fittedTo = total;
            }
        }
    }

    /// <summary>Until the next update, takes each pending replication to give what is predicted (the kriging believer).</summary>
    /// <param name="pending">The point of each.</param>
    /// <param name="isBold">Whether doubt about a limit attracts. If not, less doubt would draw the search to them.</param>
    public void Expect(IReadOnlyList<Point> pending, bool isBold) =>
        Array.ForEach(isBold ? processes : processes[..1], process => process.SetPending(pending.Select(map.Encode)));

    public List<Belief> Believe(IReadOnlyList<Point> points)
    {
        var (features, means, deviations) = (
            new double[points.Count * map.Dimension],
            new double[points.Count],
            new double[points.Count]);
        List<Belief> beliefs = [.. points.Select(point => new Belief(point, new Prediction[processes.Length]))];
        for (var i = 0; i < points.Count; i++)
        {
            map.Encode(points[i], features.AsSpan(i * map.Dimension, map.Dimension));
        }

        for (var output = 0; output < processes.Length; output++)
        {
            processes[output].PredictMany(features, means, deviations);
            var floor = output == 0 ? 0 : LeastDeviationInNoise * Noise(output);
            for (var i = 0; i < points.Count; i++)
            {
                beliefs[i].Outputs[output] = new(
                    means[i] + Gauges[output].Expect(cheap?[points[i]]),
                    PortableMath.Hypot(deviations[i], floor));
            }
        }

        return beliefs;
    }

    /// <summary>The observed points at which the simulator mostly works, most promising first.</summary>
    public List<Belief> Leaders() =>
        [
            .. Believe([
                    .. observed
                        .Where(pair => 2 * pair.Value.Count(one => one.Failed) <= pair.Value.Count)
                        .Select(pair => pair.Key),
                ])
                .OrderByDescending(belief => belief.Worth),
        ];
}
