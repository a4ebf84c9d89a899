namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>The recursive method of Kropp, Carlson and Jucker. The steps are numbered as in section 4 of their paper.</summary>
[Optimiser(
    "recursive",
    "1.1",
    "Alternates a mixed integer programme with factorial designs and regression (Kropp, Carlson and Jucker).",
    Needs = Needs.NumericVariables,
    DependsOnPlatform = true)]
internal sealed class RecursiveOptimiser(OptimiserContext context, RecursiveOptions options)
    : LoopOptimiser(context), ISelective<RecursiveOptions>
{
    private readonly SearchTask task = context.Task;
    private readonly Effort effort = new(context.Task, options);
    private readonly IterationTable table = new(context);
    private readonly Dictionary<Point, Candidate> candidates = [];

    // Step 1.
    private readonly int[] resources = [.. context.Space.Variables.Index().Where(v => !v.Item.IsConstant).Select(v => v.Index)];

    private Candidate? best;

    public static string? WhyNot(SearchTask task, RecursiveOptions options) => Programme.WhyUnavailable();

    protected override async Task Search()
    {
        Recommendation = Space.Start;
        var ranges = await FirstRanges();

        // Steps 8 and 9. The paper stops at the first plan within the limit; while budget is left, we look for a cheaper one.
        while (NextExperiment(ranges) is { } experiment)
        {
            table.BeginIteration(experiment);
            var centre = await Simulate(experiment.Centre);
            var runs = await Evaluate(experiment.Requests(effort.Most, table.Iteration));
            var metamodel = new FittedPlanes(task, experiment, runs, options.Significance);
            table.AddCentreAndSlopes(centre, experiment, metamodel);
            var plan = await Replan(metamodel, centre);
            if (!Improves(plan, centre) && experiment.BestPoint(runs) is var corner && corner != centre.Point)
            {
                // A plane cannot show a gain that lies in the interactions.
                table.AddPlan("corner", plan = await Simulate(corner));
            }

            ranges = Improves(plan, centre) ? ranges.MovedTo(plan.Point) : RangesAfterNoGain(ranges, centre);
        }

        await Interpolate(await Simulate(ranges.Centre));
        table.AddPlan("final", best!);
    }

    // Steps 2 to 4, the first time round.
    private async Task<Ranges> FirstRanges()
    {
        table.AddPlan("start", await Simulate(Space.Start));
        if (Programme.Solve(task) is not { } optimum)
        {
            return Ranges.Around(Space, Space.Start);
        }

        table.AddPlan("initial", await Simulate(optimum));
        return Ranges.Between(Space, optimum, Space.Start);
    }

    // Step 5; null if the budget would not cover the design and the plan that follows from it.
    private Experiment? NextExperiment(Ranges ranges)
    {
        var count = Math.Min(resources.Length, effort.Factors);
        if (count == 0)
        {
            return null;
        }

        var turns = Enumerable.Range(table.Iteration * count, count);
        var experiment = new Experiment(task, ranges, [.. turns.Select(turn => resources[turn % resources.Length]).Order()]);
        return experiment.Runs + effort.Reserve <= Remaining ? experiment : null;
    }

    // Steps 7, 2 and 3. A plan tends to miss the limits by what the dropped terms hid, so it gets one correction.
    private async Task<Candidate> Replan(FittedPlanes metamodel, Candidate centre)
    {
        var plan = await Simulate(metamodel.Optimum(centre, through: centre) ?? centre.Point);
        table.AddPlan("plan", plan);
        if (plan is { Verdict: not Verdict.Failed, IsPromising: false }
            && metamodel.Optimum(centre, through: plan) is { } corrected && corrected != plan.Point)
        {
            table.AddPlan("corrected", plan = await Simulate(corrected));
        }

        return plan;
    }

    private bool Improves(Candidate plan, Candidate centre) => plan != centre && (plan == best || plan.HasLowerMeritThan(centre));

    // Step 4. Where ranges can narrow no further, noise may have hidden a gain; without noise, the centre is a local optimum.
    private Ranges RangesAfterNoGain(Ranges ranges, Candidate centre) =>
        centre.Verdict != Verdict.Failed && ranges.Narrowed(centre.IsNoisy) is { } narrower ? narrower
        : centre.IsNoisy ? Ranges.Reopened(Space, best!.Point)
        : Ranges.Around(Space, Space.Sample(Random));

    // What is left of the budget goes on plans between the best and a cheaper one that could not be confirmed.
    private async Task Interpolate(Candidate cheaper)
    {
        while (Remaining >= effort.Least && best!.IsPromising && cheaper.IsCheaperThan(best)
            && best.Towards(cheaper) is var between && !candidates.ContainsKey(between))
        {
            var plan = await Simulate(between);
            table.AddPlan("between", plan);
            cheaper = plan == best ? cheaper : plan;
        }
    }

    // Step 3. Replications double for as long as the plan may be the best so far but is not known to be.
    private async Task<Candidate> Simulate(Point point)
    {
        if (!candidates.TryGetValue(point, out var plan))
        {
            candidates[point] = plan = new(point, task, effort);
            await Replicate(plan, effort.Least);
        }

        while (IsContender(plan) && plan.Replications < effort.Most && Remaining >= 1)
        {
            await Replicate(plan, plan.Replications);
        }

        best = best is null || (plan.Replications >= effort.Least && plan.Beats(best)) ? plan : best;
        Recommendation = best.Point;
        return plan;
    }

    private bool IsContender(Candidate plan) => plan is { Verdict: Verdict.Unclear, IsPromising: true }
        && (best is not { Verdict: Verdict.Within } || plan.IsCheaperThan(best));

    private async Task Replicate(Candidate plan, int wanted)
    {
        var count = (int)Math.Min(Math.Min(wanted, effort.Most - plan.Replications), Remaining);
        if (count > 0)
        {
            plan.Add(await Evaluate(new Request(plan.Point) { Replications = count, FirstReplication = plan.Replications }));
        }
    }
}
