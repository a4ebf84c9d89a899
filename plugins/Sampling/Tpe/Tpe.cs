using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>The tree-structured Parzen estimator (Bergstra, Bardenet, Bengio and Kégl 2011).</summary>
[Optimiser("tpe", "1.1", "Tree-structured Parzen estimator: samples where good points are denser than bad ones.",
    UsesHistory = true)]
internal sealed class Tpe : PointwiseOptimiser
{
    // Bounds the cost of a step. The oldest bad trial, which then goes, has a thousandth of a new one's weight.
    private const int MostTrials = 1000;

    private readonly TpeOptions options;
    private readonly TrialHistory history;
    private readonly TpeForm form;
    private readonly CautiousChoice? choice;
    private readonly List<(int Member, ParzenEstimator Good, ParzenEstimator Bad)> densities = [];
    private readonly int earlier;

    public Tpe(OptimiserContext context, TpeOptions options)
        : base(context)
    {
        (this.options, history, choice) = (options, new(Space), CautiousChoice.UnlessProvided(context));
        form = options.Preset == TpePreset.Hyperopt ? TpeForm.Hyperopt : TpeForm.Modern;
        LearnHistory();
        earlier = history.Count;
        foreach (var group in VariableGroups.Of(Space, form.IsJoint))
        {
            densities.Add((group[0], new(history, group, form), new(history, group, form)));
        }
    }

    public override Point? Recommend() => options.Preset == TpePreset.Hyperopt ? null : choice?.Choose();

    protected override Point Propose(IReadOnlyList<Point> pending)
    {
        if (IsDesigning(options.InitialPoints ?? form.InitialPoints, earlier + Told, pending.Count))
        {
            return Space.Sample(Random);
        }

        // Optuna's liar: a pending point counts as a bad trial, which steers the next ones away from it.
        var lies = pending.Select(point => history.Add(point, double.PositiveInfinity)).ToList();
        var (good, bad) = history.Split(form.GoodCount(history.Count - lies.Count));
        var x = Space.Start.ToArray();
        foreach (var (index, (member, l, g)) in densities.Index())
        {
            if (Space.IsActive(member, x))
            {
                var sets = Space.HasConditions ? history.Among(member, good, bad) : (Good: good, Bad: bad);
                l.Fit(sets.Good, form.GoodWeight);
                g.Fit(sets.Bad, TpeForm.BadWeight);
                x = MostPromising(x, index, pending);
            }
        }

        lies.ForEach(history.Forget);
        if (history.Count >= MostTrials)
        {
            history.Forget(bad[0]);
        }

        return Space.Repair(x);
    }

    protected override void Observe(Observation observation)
    {
        history.Add(observation.Point, observation.Merit);
        choice?.Add(observation);
    }

    // Of a long history it keeps the good trials and the latest, as a search of that length would have.
    private void LearnHistory()
    {
        var trials = Context.TopHistory.Index().ToList();
        var good = trials.OrderBy(trial => trial.Item.Merit).Take(form.GoodCount(MostTrials));
        foreach (var (_, trial) in good.Union(trials.AsEnumerable().Reverse()).Take(MostTrials).OrderBy(trial => trial.Index))
        {
            history.Add(trial.Point, trial.Merit);
        }
    }

    // The ratio l/g ranks points as expected improvement does. Only a whole point can be repaired, or known.
    private double[] MostPromising(double[] partial, int group, IReadOnlyList<Point> pending)
    {
        var (_, l, g) = densities[group];
        bool IsWhole(double[] x) => form.IsJoint && !densities.Skip(group + 1).Any(later => Space.IsActive(later.Member, x));
        bool IsRepeat(Point point) => IsExact ? history.Contains(point) : pending.Contains(Space.Canonical(point));
        var (best, highest) = (partial, double.NegativeInfinity);
        for (var draw = 0; draw < options.Candidates; draw++)
        {
            double[] x = [.. partial];
            l.Draw(x, Random);
            x = Space.Constraints.Count > 0 && IsWhole(x) ? Space.Repair(x).ToArray() : x;
            var isRepeat = (IsExact || pending.Count > 0) && IsWhole(x) && IsRepeat(Point.Of(x));
            var score = isRepeat ? double.MinValue : l.LogDensity(x) - g.LogDensity(x);
            (best, highest) = score > highest ? (x, score) : (best, highest);
        }

        return best;
    }
}
