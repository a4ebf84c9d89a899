namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A loop's <c>Evaluate</c>, lent to the parts that it is made of.</summary>
internal delegate Task<IReadOnlyList<Observation>> Evaluator(IReadOnlyList<Request> requests);
