using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// An optimiser that works on an <see cref="IndexedTask"/>, as one that works on the problem's own. Indices exist only inside
/// it, so all that is simulated, stored or shown holds the user's values, with inactive variables at rest.
/// </summary>
internal sealed class IndexedOptimiser : IParallelOptimiser, IThresholdOptimiser, IDisposable
{
    private readonly Space space;
    private readonly IndexedTask indexed;
    private readonly IOptimiser inner;

    // Null without conditions, when a point's values say which indices were asked for.
    private readonly OpenRequests? open;

    private IndexedOptimiser(Func<OptimiserContext, IOptimiser> create, OptimiserContext context, IndexedTask indexed)
    {
        (space, this.indexed) = (context.Space, indexed);
        open = space.HasConditions ? new(context.Task.TopFidelity) : null;
        inner = create(context with
        {
            Task = indexed.Task,
            History = [.. context.History.Select(indexed.Translate)],
            Trace = cells => context.Trace([.. cells.Select(InValues)]),
        });
    }

    public bool AsksAhead => inner is IParallelOptimiser { AsksAhead: true };

    /// <summary>Creates an optimiser, and wraps it only if the task needs translating.</summary>
    public static IOptimiser Create(Func<OptimiserContext, IOptimiser> create, OptimiserContext context)
    {
        var indexed = new IndexedTask(context.Task);
        return ReferenceEquals(indexed.Task, context.Task) ? create(context) : new IndexedOptimiser(create, context, indexed);
    }

    public IReadOnlyList<Request> Ask() => InValues(inner.Ask());

    public IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending) => InValues(((IParallelOptimiser)inner).AskAhead(
        [.. pending.Select(request => request with { Point = open?.Pending(request) ?? space.ToIndices(request.Point) })]));

    public void Tell(IReadOnlyList<Observation> observations) => inner.Tell(
    [
        .. observations.Select(one => open?.Close(one) is { } asked
            ? indexed.Translate(one) with { Point = asked }
            : indexed.Translate(one)),
    ]);

    public Point? Recommend() => inner.Recommend() is { } point ? InValues(point, "it recommended an invalid point") : null;

    public IReadOnlyList<bool>? Classify() => ((IThresholdOptimiser)inner).Classify();

    public void Dispose() => (inner as IDisposable)?.Dispose();

    // Nulls are passed on, for the runner to refuse in its usual words.
    private Request[] InValues(IReadOnlyList<Request>? batch) => batch?.Select(InValues).ToArray()!;

    private Request InValues(Request asked)
    {
        if (asked?.Point is null)
        {
            return asked!;
        }

        var point = InValues(asked.Point, "it made an invalid request");
        open?.Add(point, asked);
        return asked with { Point = point };
    }

    private Point InValues(Point indices, string fault) => space.Indexed.WhyOutOfBounds(indices) is { } reason
        ? throw new InputException($"{fault}: {reason}.")
        : space.Canonical(space.ToValues(indices));

    private TraceValue InValues(TraceValue cell)
    {
        var j = cell.IsCoordinate ? space.Variables.ToList().FindIndex(variable => variable.Name == cell.Name) : -1;
        if (j < 0 || space.Variables[j] is { IsOrdinal: false, Step: null } || !double.IsFinite(cell.Number))
        {
            return cell;
        }

        var indices = space.Indexed.Start.ToArray();
        indices[j] = space.Indexed.Variables[j].Nearest(cell.Number);
        var value = space.ToValues(Point.Of(indices))[j];
        return space.Variables[j].Choices is [_, ..] names ? new(cell.Name, names[(int)value]) : new(cell.Name, value);
    }
}
