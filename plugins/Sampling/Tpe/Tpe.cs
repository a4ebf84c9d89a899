using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>The tree-structured Parzen estimator (Bergstra, Bardenet, Bengio and Kégl 2011).</summary>
[Optimiser("tpe", "1.1", "Tree-structured Parzen estimator: samples where good points are denser than bad ones.",
    UsesHistory = true)]
internal sealed class Tpe(OptimiserContext context, TpeOptions options) : LoopOptimiser(context)
{
    // Bounds the cost of a step. The oldest bad trial, which then goes, has a thousandth of a new one's weight.
    private const int MostTrials = 1000;

    private readonly TrialHistory history = new(context.Space);
    private readonly TpeForm form = options.Preset == TpePreset.Hyperopt ? TpeForm.Hyperopt : TpeForm.Modern;
    private readonly CautiousChoice? choice = CautiousChoice.UnlessProvided(context);

    public override Point? Recommend() => options.Preset == TpePreset.Hyperopt ? null : choice?.Choose();

    protected override async Task Search()
    {
        LearnHistory();
        for (var i = history.Count; i < (options.InitialPoints ?? form.InitialPoints); i++)
        {
            await Evaluate(Space.Sample(Random));
        }

        var densities = Densities();
        while (true)
        {
            var (good, bad) = history.Split(form.GoodCount(history.Count));
            var x = Space.Start.ToArray();
            foreach (var (l, g) in densities)
            {
                l.Fit(good, form.GoodWeight);
                g.Fit(bad, TpeForm.BadWeight);
                x = MostPromising(x, l, g);
            }

            if (history.Count >= MostTrials)
            {
                history.Forget(bad[0]);
            }

            await Evaluate(Space.Repair(x));
        }
    }

    protected override void Observe(Observation observation)
    {
        history.Add(observation.Point, observation.Merit);
        choice?.Add(observation);
    }

    // Of a long history it keeps the good trials and the latest, as a search of that length would have.
    private void LearnHistory()
    {
        var earlier = Context.TopHistory.Index().ToList();
        var good = earlier.OrderBy(trial => trial.Item.Merit).Take(form.GoodCount(MostTrials));
        foreach (var (_, trial) in good.Union(earlier.AsEnumerable().Reverse()).Take(MostTrials).OrderBy(trial => trial.Index))
        {
            history.Add(trial.Point, trial.Merit);
        }
    }

    private List<(ParzenEstimator Good, ParzenEstimator Bad)> Densities()
    {
        int[] free = [.. Enumerable.Range(0, Space.Dimension).Where(j => !Space.Variables[j].IsConstant)];
        var densities = new List<(ParzenEstimator, ParzenEstimator)>();
        foreach (var group in form.IsJoint ? [free] : free.Chunk(1))
        {
            densities.Add((new(history, group, form), new(history, group, form)));
        }

        return densities;
    }

    // The ratio l/g ranks points as expected improvement does. Only a whole point can be repaired, or known.
    private double[] MostPromising(double[] partial, ParzenEstimator l, ParzenEstimator g)
    {
        var avoidsRepeats = form.IsJoint && Context.Task.TopFidelity.IsDeterministic;
        var (best, highest) = (partial, double.NegativeInfinity);
        for (var draw = 0; draw < options.Candidates; draw++)
        {
            double[] x = [.. partial];
            l.Draw(x, Random);
            x = form.IsJoint && Space.Constraints.Count > 0 ? Space.Repair(x).ToArray() : x;
            var score = avoidsRepeats && history.Contains(Point.Of(x)) ? double.MinValue : l.LogDensity(x) - g.LogDensity(x);
            (best, highest) = score > highest ? (x, score) : (best, highest);
        }

        return best;
    }
}
