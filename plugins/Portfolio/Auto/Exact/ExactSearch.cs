namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>The search of a problem without noise. Four methods work on one archive, and the answer is its best site.</summary>
internal sealed class ExactSearch(OptimiserContext context, Slots slots, IReadOnlyList<Observation> earlier)
    : AdaptiveSearch(context, slots, earlier)
{
    private const double Forgetting = 0.07;

    private GlobalSearch? global;

    public override Point? Recommendation => Archive.Best?.Point;

    public override async Task Run()
    {
        await Begin();
        var local = new ModelDescent(Archive);
        global = new(Archive, Context with { Parallel = Slots.Overlap ? Context.Parallel : 1 });
        var allocation = new Allocation([local, global, new CoarseSearch(Archive), new CompassSearch(Archive)], Forgetting);
        while (CanGoOn)
        {
            if (Archive.Best is not null && allocation.Next() is (ExactMethod method, var point))
            {
                Archive.Launch(point, site => allocation.Gained(method.Take(site), method));
            }
            else if (Archive.AnyNew() is { } any)
            {
                Archive.Launch(any);
            }
            else
            {
                return;
            }

            Report("search", () => [.. allocation.Turns, new("quadratic", local.QuadraticShare)]);
            await Slots.Free();
        }
    }

    public override void Dispose()
    {
        global?.Dispose();
        base.Dispose();
    }
}
