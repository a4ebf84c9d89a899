namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A search method. It always minimises, and lives for one run. Given the same context and observations it must make the same
/// requests, because a stopped run resumes by replay. It is disposed if it is <see cref="IDisposable"/>.
/// </summary>
public interface IOptimiser
{
    /// <summary>The next batch to simulate. An empty one ends the run early.</summary>
    IReadOnlyList<Request> Ask();

    /// <summary>
    /// One observation per replication of the last batch, in its order. There are fewer, but at least one, if the budget ended
    /// inside the batch; nothing more is then asked.
    /// </summary>
    void Tell(IReadOnlyList<Observation> observations);

    /// <summary>
    /// The feasible point that it would pick now. Null leaves the choice to the runner, which takes the best observation, or
    /// under a noisy constraint the best that is very probably feasible. It may be called at any time, also between
    /// <see cref="Ask"/> and <see cref="Tell"/>, and must not change the search.
    /// </summary>
    Point? Recommend() => null;
}

/// <summary>
/// A method that can be asked while results are pending. Where <see cref="OptimiserContext.Parallel"/> is above 1, the runner
/// calls <see cref="AskAhead"/> in place of <see cref="IOptimiser.Ask"/> whenever a slot is free, and tells the results one at a
/// time, as they arrive. All calls come from one thread.
/// </summary>
public interface IParallelOptimiser : IOptimiser
{
    /// <summary>Read once, after the constructor. If false, it is asked and told in whole batches, like any other.</summary>
    bool AsksAhead => true;

    /// <summary>
    /// More to simulate, usually one request. None waits for the next result, or ends the run if nothing is pending.
    /// Replications beyond the budget are dropped, and nothing more is then asked.
    /// </summary>
    /// <param name="pending">
    /// What it has asked for and not yet been told, oldest first: one request for each replication, with its fidelity and number.
    /// </param>
    IReadOnlyList<Request> AskAhead(IReadOnlyList<Request> pending);
}

/// <summary>A method for threshold problems. It enters those alone, unless its attribute sets <c>EntersAnyGoal</c>.</summary>
public interface IThresholdOptimiser : IOptimiser
{
    /// <summary>
    /// For each point of <see cref="Threshold.Grid"/>, whether it believes that the mean exceeds the target; null if it cannot
    /// say yet. It may be called at any time, and must not change the search.
    /// </summary>
    IReadOnlyList<bool>? Classify();
}

/// <summary>An optimiser that looks at a task, before anything runs, to say whether it can take it on.</summary>
/// <typeparam name="TOptions">Its options record; <see cref="object"/> if it has none.</typeparam>
public interface ISelective<in TOptions>
{
    /// <summary>Why this task must be skipped, as in "it needs a budget of at least 20"; null to enter it.</summary>
    static abstract string? WhyNot(SearchTask task, TOptions options);
}

/// <summary>An optimiser that, on some tasks, cannot run as the published method whose name it bears.</summary>
/// <typeparam name="TOptions">Its options record; <see cref="object"/> if it has none.</typeparam>
public interface IVariant<in TOptions>
{
    /// <summary>How it departs on this task, as in "it searches slices of the lattice"; null if it does not.</summary>
    static abstract string? Departure(SearchTask task, TOptions options);
}
