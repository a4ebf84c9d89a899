namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>Retrospective search on a lattice (Wang, Pasupathy and Schmeiser 2013).</summary>
[Optimiser("r-spline", "1.1", "Local search on a lattice, with common random numbers and growing samples.",
    Needs = Needs.NumericVariables)]
internal sealed class RSpline(OptimiserContext context, RSplineOptions options) : RetrospectiveSearch(context, options);
