namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The search of a noisy problem. Points are simulated in blocks that share a sample path. The models learn how much of the
/// noise cancels within a block, and the changing paths keep the answer from fitting any one of them.
/// </summary>
internal sealed class NoisySearch : AdaptiveSearch
{
    // More sites would not fit into the models, so a larger budget buys more replications of each.
    private const int PlannedSites = 2 * Modeller.MostSites;
    private const int LeastBlock = 4;
    private const double Forgetting = 0.15;

    // A fit is put off until the sites have grown by this share.
    private const double Staleness = 1.0 / 60;

    private const int Nudges = 3, TrialSteps = 5;
    private const int ReplicationsToAverage = 20;

    private readonly Incumbent incumbent;
    private readonly Survey survey;
    private readonly Allocation allocation;
    private readonly List<Method> unreviewed = [];
    private bool isReviewed;

    public NoisySearch(OptimiserContext context, Slots slots, IReadOnlyList<Observation> earlier)
        : base(context, slots, earlier)
    {
        incumbent = new(Archive);
        survey = new(Archive, incumbent);
        allocation = new([new LineProbe(Archive, incumbent), new GradientProbe(Archive, incumbent), survey], Forgetting);
        Archive.NewPath(Replications);
    }

    public override Point? Recommendation => isReviewed ? incumbent.Point : Archive.Best?.Point;

    // From a third of the mean to twice it, since the differences that remain to be told shrink.
    private int Replications =>
        (int)Math.Clamp(Math.Round((double)Archive.Budget / PlannedSites * (2 - (5 * Archive.ShareLeft / 3))), 1, 1e6);

    /// <summary>
    /// Whether short steps are of no use: most of them change the result no more than a mere nudge does on the same random
    /// numbers, and the budget is too small to average that noise away. It finds out only where that is so and costs little.
    /// </summary>
    public async Task<bool> AreStepsLostInNoise()
    {
        var (start, map) = (Archive.Space.Start, Archive.Map);
        var isShort = Slots.Remaining < ReplicationsToAverage * Archive.Dimension;
        var nudged = Enumerable.Range(0, Nudges)
            .Select(_ => map.Decode(Frame.Around(map.Encode(start), 1e-3, Archive.Random))).Append(start).Distinct().ToList();
        if (!isShort || Slots.Remaining < 5 * (nudged.Count + TrialSteps) || nudged.Count <= Nudges)
        {
            return false;
        }

        var near = nudged.ConvertAll(point => Archive.Launch(point));
        var far = Movable().OrderBy(_ => Archive.Random.NextDouble()).Take(TrialSteps).Select(j => FirstStepFrom(start, j))
            .Where(Archive.IsNew).Select(point => Archive.Launch(point)).ToList();
        await Slots.Until(() => Slots.AreIdle);

        var level = near.Average(site => site.Value);
        var noise = near.Max(site => site.Value) - near.Min(site => site.Value);
        var change = far.Select(site => Math.Abs(site.Value - level)).Order().ElementAtOrDefault(far.Count / 2);
        Context.Trace([new("stage", "measure the noise"), new("noise", noise), new("step", change)]);
        return change < 2 * noise;
    }

    public override async Task Run()
    {
        await Begin();
        while (CanGoOn)
        {
            if (Archive.PathLength >= Math.Max(LeastBlock, Archive.Dimension + 1))
            {
                Archive.NewPath(Replications);
            }

            if (!isReviewed && Archive.Best is { } best)
            {
                isReviewed = true;
                incumbent.Review(best.Point);
            }

            Step();
            Report("search", Findings);
            await Slots.Free();
        }

        await Slots.Until(() => Slots.AreIdle);
        if (Recommendation is { } last)
        {
            isReviewed = true;
            incumbent.Review(last);
        }
    }

    private void Step()
    {
        if (isReviewed && allocation.Next() is var (method, point))
        {
            incumbent.Model.Expect(Archive.Launch(point, _ => Take(method)));
        }
        else if (Archive.AnyNew() is { } any)
        {
            Archive.Launch(any);
        }
        else
        {
            Archive.NewPath(Replications);
        }
    }

    // The gain of a move is credited to the methods whose results led to it.
    private void Take(Method method)
    {
        if (method == survey)
        {
            var challenger = survey.Challenger();
            allocation.Reward(survey, challenger is null ? 0 : 1);
            incumbent.Review(challenger ?? incumbent.Point);
            return;
        }

        unreviewed.Add(method);
        if (unreviewed.Count > Staleness * Archive.Sites.Count)
        {
            allocation.Gained(incumbent.Review(incumbent.Point), unreviewed);
            unreviewed.Clear();
        }
    }

    private IEnumerable<TraceValue> Findings()
    {
        var (variances, unit) = (incumbent.Variances, isReviewed ? incumbent.Model.Unit : double.NaN);
        var noise = variances[Part.SharedLevel] + variances.Uncancelled;
        return
        [
            .. allocation.Turns,
            new("quadratic", variances.QuadraticShare),
            new("noise", Math.Sqrt(noise) * unit),
            new("cancelled", variances[Part.SharedLevel] / noise),
            new("replications", Archive.Path.Replications),
        ];
    }
}
