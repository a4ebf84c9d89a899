namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>What the searches with and without noise have in common: their first steps, and their table of progress.</summary>
internal abstract class AdaptiveSearch(OptimiserContext context, Slots slots, IReadOnlyList<Observation> earlier) : IDisposable
{
    // As a share of a variable's range.
    private const double FirstStep = 0.2;

    private const int Reports = 10;

    private readonly int missing = context.Space.Dimension - Math.Max(earlier.DistinctBy(one => one.Point).Count() - 1, 0);
    private int reported;

    /// <summary>The answer so far; null until a point has succeeded.</summary>
    public abstract Point? Recommendation { get; }

    protected Archive Archive { get; } = new(context, slots, earlier);

    protected OptimiserContext Context => context;

    protected Slots Slots => slots;

    protected bool CanGoOn => slots.Remaining >= 1;

    /// <summary>Spends the rest of the budget.</summary>
    public abstract Task Run();

    public virtual void Dispose() { }

    /// <summary>
    /// Tries the start, which is often a good plan, and then a step in each variable from the best point so far. That gives a
    /// first slope. Earlier evaluations take the place of those steps.
    /// </summary>
    protected async Task Begin()
    {
        await Try(Archive.Space.Start);
        var movable = Enumerable.Range(0, Archive.Space.Dimension).Where(j => !Archive.Space.Variables[j].IsConstant);
        foreach (var j in movable.Take(missing))
        {
            await Try(FirstStepFrom(Archive.Best?.Point ?? Archive.Space.Start, j));
        }
    }

    /// <summary>Adds a row to the trace after each tenth of the budget.</summary>
    protected void Report(string stage, Func<IEnumerable<TraceValue>> findings)
    {
        if ((int)(Reports * (1 - Archive.ShareLeft)) is var tenths && tenths > reported)
        {
            reported = tenths;
            context.Trace([new("stage", stage), .. findings()]);
        }
    }

    private Point FirstStepFrom(Point from, int j)
    {
        var step = Archive.Random.NextInt(2) == 0 ? FirstStep : -FirstStep;
        return Archive.Stepped(from, j, Archive.Space.Variables[j].ToUnit(from[j]) + step is < 0 or > 1 ? -step : step);
    }

    private Task Try(Point point)
    {
        if (CanGoOn && Archive.IsNew(point))
        {
            Archive.Launch(point);
        }

        return slots.Free();
    }
}
