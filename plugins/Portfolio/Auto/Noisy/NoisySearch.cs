namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The search of a noisy problem. Points are simulated in blocks that share a sample path. The models learn how much of the
/// noise cancels within a block, and the changing paths keep the answer from fitting any one of them.
/// </summary>
internal sealed class NoisySearch : AdaptiveSearch
{
    // Many more sites would not fit into the models, so a larger budget buys more replications of each.
    private const int PlannedSites = 500;
    private const int LeastBlock = 4, Checks = 10;
    private const double Forgetting = 0.15;

    // A fit is put off until the sites have grown by this share.
    private const double Staleness = 1.0 / 60;

    private const int LinePoints = 6, ReplicationsToAverage = 20;
    private const double LineStep = 0.03;

    // Independent noise gives about 1 and seldom under a tenth; a smooth path gives a few hundredths at most.
    private const double MostRoughness = 0.08;

    private readonly Incumbent incumbent;
    private readonly Survey survey;
    private readonly Allocation allocation;
    private readonly List<Method> unreviewed = [];
    private readonly MeanCheck meanCheck;
    private int checks;

    public NoisySearch(OptimiserContext context, Slots slots, IReadOnlyList<Observation> earlier)
        : base(context, slots, earlier)
    {
        incumbent = new(Archive);
        (survey, meanCheck) = (new(Archive, incumbent), new(Archive, incumbent));
        allocation = new([new LineProbe(Archive, incumbent), new GradientProbe(Archive, incumbent), survey], Forgetting);
        Archive.NewPath(Replications);
    }

    public override Point? Recommendation => incumbent.HasModel ? incumbent.Point : Archive.Best?.Point;

    // From a third of the mean to twice it, since the differences that remain to be told shrink.
    private int Replications =>
        (int)Math.Clamp(Math.Round((double)Archive.Budget / PlannedSites * (2 - (5 * Archive.ShareLeft / 3))), 1, 1e6);

    /// <summary>
    /// Whether short steps are of no use, because common random numbers do not smooth them and the budget is too small to
    /// average the noise away. It takes equal steps along a line on one sample path (Moré and Wild 2011). Where that path is
    /// curved or has a kink, most second or third differences are far smaller than the first.
    /// </summary>
    public async Task<bool> AreStepsLostInNoise()
    {
        var isWorthAsking = Slots.Remaining >= 5 * LinePoints && Slots.Remaining < ReplicationsToAverage * Archive.Dimension;
        if (!isWorthAsking || Line() is not { Count: LinePoints } line)
        {
            return false;
        }

        var sites = line.ConvertAll(point => Archive.Launch(point));
        await Slots.Until(() => Slots.AreIdle);
        var first = Differences(sites.ConvertAll(site => site.Value));
        var second = Differences(first);
        var roughness = Math.Min(NextToLeast(second), NextToLeast(Differences(second))) / first.Average(Math.Abs);
        Context.Trace([new("stage", "measure the noise"), new("roughness", roughness)]);
        return roughness > MostRoughness;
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

            if (!incumbent.HasModel && Archive.Best is { } best)
            {
                incumbent.Review(Archive.Sites.Find(IsWorkingStart)?.Point ?? best.Point);
            }

            if (incumbent.HasModel && (int)(Checks * (1 - Archive.ShareLeft)) > checks)
            {
                checks++;
                CheckTheMean();
            }

            Step();
            Report("search", Findings);
            await Slots.Free();
        }

        await Slots.Until(() => Slots.AreIdle);
        if (Recommendation is { } last)
        {
            incumbent.Review(last);
            CheckTheMean();
        }
    }

    private static List<double> Differences(List<double> values) => [.. values.Skip(1).Zip(values, (next, last) => next - last)];

    private static double NextToLeast(List<double> values) => values.Select(Math.Abs).Order().ElementAt(1);

    // The best of a few noisy values is mostly lucky, so the first model decides whether to leave the start.
    private bool IsWorkingStart(Site site) => double.IsFinite(site.Value) && site.Point == Archive.Space.Start;

    // From the start, away from any near bound. Whole numbers stay as they are, since rounding would look like noise.
    private List<Point> Line()
    {
        var (space, start) = (Archive.Space, Archive.Space.ToUnit(Archive.Space.Start));
        var step = Frame.Normalised([.. space.Variables.Select(one => one.IsDiscrete ? 0 : Archive.Random.NextNormal())]);
        step = [.. step.Select((x, j) => LineStep * (start[j] + (LinePoints * LineStep * x) is < 0 or > 1 ? -x : x))];
        return [.. Enumerable.Range(1, LinePoints - 1).Select(k => space.FromUnit(Frame.Along(start, k, step)))
            .Prepend(space.Start).Select(space.Canonical).Distinct()];
    }

    private void CheckTheMean()
    {
        if (meanCheck.Better() is { } better)
        {
            Context.Trace([new("stage", "follow the mean")]);
            incumbent.IsRobust = false;
            incumbent.Review(better);
        }
    }

    private void Step()
    {
        if (incumbent.HasModel && allocation.Next() is var (method, point))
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
        var (variances, unit) = (incumbent.Variances, incumbent.HasModel ? incumbent.Model.Unit : double.NaN);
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
