using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results;

/// <summary>What an optimisation has found. Every value comes from replications that played no part in the search.</summary>
public sealed class OptimisationResult
{
    internal OptimisationResult(ResultsFolder results)
    {
        var problem = results.Manifest.Problems[0];
        (Folder, Run) = (results.Path, results.Runs().FirstOrDefault());
        if (results.Recommendations().LastOrDefault() is { } row)
        {
            Plan = new(problem, row.X, Estimate.Of(row));
            Start = problem.Comparison is { } comparison ? new(problem, problem.Start!, comparison.Start) : null;
            Gain = MeanEstimate.OfValue(problem, problem.Comparison?.Gain);
        }
    }

    /// <summary>The plan that the optimiser recommends; null if it ended without one.</summary>
    public PlanEstimate? Plan { get; }

    /// <summary>The problem's start point, on the same random numbers; null if there is no plan.</summary>
    public PlanEstimate? Start { get; }

    /// <summary>By how much the plan is better than the start, whichever the goal; null if either has no value.</summary>
    public MeanEstimate? Gain { get; }

    /// <summary>The replications that the search simulated, at all fidelities.</summary>
    public long Evaluations => Run?.Evaluations ?? 0;

    /// <summary>Why the search did not end well; null if it did.</summary>
    public string? Error => Run?.Error;

    /// <summary>The results folder.</summary>
    public string Folder { get; }

    /// <summary>Null while the optimisation is unfinished.</summary>
    internal RunRow? Run { get; }
}

/// <summary>A point, and what fresh replications say of it.</summary>
public sealed class PlanEstimate
{
    internal PlanEstimate(ProblemEntry problem, IReadOnlyList<double> x, Estimate estimate)
    {
        (X, Estimate, Value) = (x, estimate, MeanEstimate.OfValue(problem, estimate));
        Point = problem.ByName(x);
        Feasible = problem.IsSound(estimate);
        Outputs = problem.Outputs.Take(estimate.Outputs.Length).Index().ToDictionary(
            output => output.Item,
            output => new MeanEstimate(estimate.Outputs[output.Index], problem.OutputInterval(estimate, output.Index)));
    }

    /// <summary>
    /// The value of each variable that applies, by name: a <see cref="double"/>, or a choice. That is a string, or a
    /// <c>JsonElement</c> unless all its variable's choices are text.
    /// </summary>
    public IReadOnlyDictionary<string, object> Point { get; }

    /// <summary>The objective, in the problem's own units and sign; null if every replication failed.</summary>
    public MeanEstimate? Value { get; }

    /// <summary>Whether it has a value, few enough of its replications failed, and its outputs' means keep every limit.</summary>
    public bool Feasible { get; }

    /// <summary>The problem's other outputs, by name.</summary>
    public IReadOnlyDictionary<string, MeanEstimate> Outputs { get; }

    internal IReadOnlyList<double> X { get; }

    internal Estimate Estimate { get; }
}

/// <summary>A mean with its 95% Student interval. Without noise, both ends are the mean.</summary>
public sealed class MeanEstimate
{
    internal MeanEstimate(double mean, (double Low, double High)? interval) =>
        (Mean, Low, High) = (mean, interval?.Low, interval?.High);

    /// <summary>The mean of the successful replications.</summary>
    public double Mean { get; }

    /// <summary>The interval's lower end; null after a single noisy replication.</summary>
    public double? Low { get; }

    /// <summary>The interval's upper end; null after a single noisy replication.</summary>
    public double? High { get; }

    internal static MeanEstimate? OfValue(ProblemEntry problem, Estimate? estimate) =>
        estimate is { Value: { } mean } ? new(mean, problem.ValueInterval(estimate)) : null;
}
