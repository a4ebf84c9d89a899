namespace ExpensiveOptBench.Optimisers;

/// <summary>A <see cref="LoopOptimiser"/>'s way to simulate a batch, lent to the parts that it is made of.</summary>
internal delegate Task<IReadOnlyList<Observation>> Evaluator(params IReadOnlyList<Request> requests);
