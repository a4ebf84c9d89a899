using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>The honest reasons why stored results may not come out the same here.</summary>
internal sealed class Leeway(ResultsFolder results, Study study)
{
    private const string OlderArithmetic = "an earlier release began the folder, and used its platform's arithmetic";
    private const string Raced = "several evaluations were in flight, and their order of arrival differs from run to run";

    private readonly Manifest stored = results.Manifest;
    private readonly HashSet<string> failedAssessments =
        [.. results.Recommendations().Where(row => row.FailedReplications > 0).Select(row => row.RunId)];

    /// <summary>Why a problem may give other last digits; null if it must give the same.</summary>
    public string? OfProblem(string label) =>
        !stored.PortableArithmetic ? OlderArithmetic : Foreign(stored.Problem(label), PluginKind.Problem);

    /// <summary>Why a run's recommendations may get values that differ by more than rounding; null if they may not.</summary>
    public string? OfValues(RunRow run) =>
        Foreign(stored.Problem(run.Problem), PluginKind.Problem) ?? Unreliable(run, failedAssessments.Contains(run.RunId));

    /// <summary>Why a run may take another path; null if it must take the same.</summary>
    public string? OfRun(RunRow run) => IsOlder(run.Optimiser)
        ? $"an earlier version of \"{run.Optimiser}\" has been at work"
        : OfProblem(run.Problem)
            ?? (stored.SlotsChanged ? Raced : null)
            ?? (stored.SimulatedClock || Entry(stored, run.Optimiser).Parallel is null ? null : Raced)
            ?? Foreign(Entry(stored, run.Optimiser), PluginKind.Optimiser)
            ?? OfEntry(run)
            ?? Unreliable(run, run.FailedEvaluations > 0 || failedAssessments.Contains(run.RunId));

    /// <summary>Whether an earlier version of an optimiser, or of one that it hands over to, made some of its runs.</summary>
    public bool IsOlder(string optimiser)
    {
        var (before, now) = (Entry(stored, optimiser), Entry(study.Manifest, optimiser));
        return before.Version != now.Version || before.EarlierVersions is not null
            || before.Files.Any(file => now.Files.GetValueOrDefault(file.Key) != file.Value);
    }

    /// <summary>Whether a limit ended an entry's run. Only the first line counts, as the rest is the entry's output.</summary>
    public bool IsStoppedEntry(RunRow run) =>
        run.Error?.Split('\n')[0].Contains("(limits.", StringComparison.Ordinal) == true && IsEntry(run);

    public bool IsEntry(RunRow run) => study.Definition.Optimiser(run.Optimiser).Entry is not null;

    private static PluginEntry Entry(Manifest manifest, string optimiser) =>
        manifest.Optimisers.First(entry => entry.Label == optimiser);

    private string? OfEntry(RunRow run) =>
        !IsEntry(run) ? null
        : stored.Sandbox != study.Manifest.Sandbox ? $"the sandbox was {stored.Sandbox}, and is {study.Manifest.Sandbox} here"
        : IsStoppedEntry(run) ? "a limit stopped the entry, at a moment that depends on the machine"
        : null;

    private bool IsOutside(PluginEntry entry, PluginKind kind) =>
        !entry.BuiltIn || study.Definition.Catalogue.Find(kind, entry.Id).Class.Attribute.DependsOnPlatform;

    private string? Foreign(PluginEntry entry, PluginKind kind) =>
        stored.Platform != study.Manifest.Platform && IsOutside(entry, kind)
            ? $"the study ran on {stored.Platform}, where the arithmetic of \"{entry.Label}\" may differ"
            : null;

    private string? Unreliable(RunRow run, bool hasFailures) =>
        hasFailures && IsOutside(stored.Problem(run.Problem), PluginKind.Problem)
            ? $"stored simulations of \"{run.Problem}\" failed, perhaps for a reason that has passed"
            : null;
}
