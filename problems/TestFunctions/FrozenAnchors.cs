namespace ExpensiveOptBench.Problems.TestFunctions;

/// <summary>The embedded output of <c>eob anchors</c>, which holds for the standard instance only.</summary>
internal static class FrozenAnchors
{
    public static Anchors? Of(string id, ProblemContext context) =>
        context.Instance == 0 ? Anchors.FromResource(typeof(FrozenAnchors).Assembly, $"anchors/{id}.json") : null;
}
