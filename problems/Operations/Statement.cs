namespace ExpensiveOptBench.Problems.Operations;

/// <summary>What the descriptions of the suite's problems have in common.</summary>
internal static class Statement
{
    /// <summary>SimOpt's budget for all of these problems but the activity network.</summary>
    public const int Budget = 1000;

    /// <summary>Variables called <paramref name="stem"/> and a number from 1, which share their bounds and their start.</summary>
    public static Space Cube(string stem, int dimension, double min, double max, double start) => new(
        Enumerable.Range(1, dimension).Select(number => Variable.Continuous($"{stem}{number}", min, max)),
        start: [.. Enumerable.Repeat(start, dimension)]);

    /// <summary>A final assessment of this size, and a tenth of it at each checkpoint.</summary>
    public static Assessment AssessedBy(int replications) =>
        new() { FinalReplications = replications, Replications = replications / 10 };

    /// <summary>The embedded output of <c>eob anchors</c>, which holds only for SimOpt's own factors.</summary>
    public static Anchors? FrozenAnchors(string id, ProblemContext context, bool hasDefaultOptions = true) =>
        context.Instance == 0 && hasDefaultOptions
            ? Anchors.FromResource(typeof(Statement).Assembly, $"anchors/{id}.json")
            : null;
}
