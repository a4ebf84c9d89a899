namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>The Gaussian Markov improvement algorithm (Salemi, Song, Nelson and Staum 2019).</summary>
[Optimiser("gmia", "1.1", "A Gaussian Markov random field on a lattice, searched by complete expected improvement.",
    Needs = Needs.NumericVariables, UsesHistory = true)]
internal sealed class Gmia(OptimiserContext context, GmiaOptions options) : FieldSearch(context, options);
