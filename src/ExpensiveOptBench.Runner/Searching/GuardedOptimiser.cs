using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>An optimiser whose every call is timed, and whose exceptions end its run and nothing else.</summary>
internal sealed class GuardedOptimiser(WorkerActivity activity) : IDisposable
{
    private IOptimiser? optimiser;

    public void Create(Func<IOptimiser> create) => Call("its constructor", create, (_, make) => optimiser = make());

    // The batch is copied, so that the optimiser cannot change it once it has been checked.
    public Request[] Ask() =>
        Call(nameof(Ask), 0, static (inner, _) => inner.Ask()?.ToArray())
        ?? throw new RunEndedException("The optimiser's Ask returned null. Return an empty list to finish.");

    public bool AsksAhead() => Call(nameof(AsksAhead), 0, static (inner, _) => inner is IParallelOptimiser { AsksAhead: true });

    public Request[] AskAhead(Request[] pending) =>
        Call(nameof(AskAhead), pending, static (inner, known) => ((IParallelOptimiser)inner).AskAhead(known)?.ToArray())
        ?? throw new RunEndedException("The optimiser's AskAhead returned null. Return an empty list to wait or to finish.");

    public void Tell(IReadOnlyList<Observation> observations) => Call(nameof(Tell), observations, static (inner, told) =>
        {
            inner.Tell(told);
            return 0;
        });

    public Point? Recommend() => Call(nameof(Recommend), 0, static (inner, _) => inner.Recommend());

    public bool[]? Classify() =>
        Call(nameof(Classify), 0, static (inner, _) => ((IThresholdOptimiser)inner).Classify()?.ToArray());

    public void Dispose()
    {
        activity.EnterCleanUp();
        Failures.DisposeQuietly(optimiser);
    }

    private TResult Call<TArgument, TResult>(string what, TArgument argument, Func<IOptimiser, TArgument, TResult> call)
    {
        TResult result;
        activity.EnterOptimiser();
        try
        {
            result = call(optimiser!, argument);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            activity.LeaveOptimiser();
            throw new RunEndedException($"The optimiser failed in {what}: {Failures.Report(error)}");
        }

        return activity.LeaveOptimiser() is { } overrun ? throw new RunEndedException(overrun, Status.Timeout) : result;
    }
}
