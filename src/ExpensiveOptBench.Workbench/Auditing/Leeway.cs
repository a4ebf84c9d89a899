using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>The honest reasons why stored results may not come out the same here.</summary>
internal sealed class Leeway(Manifest stored, Study study)
{
    private const string OlderArithmetic = "an earlier release began the folder, and used its platform's arithmetic";

    /// <summary>Why a problem may give other last digits; null if it must give the same.</summary>
    public string? OfProblem(string label) =>
        !stored.PortableArithmetic ? OlderArithmetic : Foreign(stored.Problem(label), PluginKind.Problem);

    /// <summary>
    /// Why a run's recommendation may have got another value than <paramref name="again"/>; null if it may not. On the same
    /// random numbers, other last digits cannot move a mean by more than its noise does.
    /// </summary>
    public string? OfValue(RunRow run, RunRow again)
    {
        var noise = Math.Max(run.ValueSe ?? double.PositiveInfinity, again.ValueSe ?? double.PositiveInfinity);
        var isFar = run.Value is { } value && Math.Abs(value - (again.Value ?? value)) > (5 * noise) + (1e-6 * Math.Abs(value));
        return isFar ? Foreign(stored.Problem(run.Problem), PluginKind.Problem) : OfProblem(run.Problem);
    }

    /// <summary>Why a run may take another path; null if it must take the same.</summary>
    public string? OfRun(RunRow run) => IsOlder(run.Optimiser)
        ? $"an earlier version of \"{run.Optimiser}\" has been at work"
        : OfProblem(run.Problem) ?? Foreign(Entry(stored, run.Optimiser), PluginKind.Optimiser);

    /// <summary>Whether an earlier version of an optimiser, or of one that it hands over to, made some of its runs.</summary>
    public bool IsOlder(string optimiser)
    {
        var (before, now) = (Entry(stored, optimiser), Entry(study.Manifest, optimiser));
        return before.Version != now.Version || before.EarlierVersions is not null
            || before.Files.Any(file => now.Files.GetValueOrDefault(file.Key) != file.Value);
    }

    private static PluginEntry Entry(Manifest manifest, string optimiser) =>
        manifest.Optimisers.First(entry => entry.Label == optimiser);

    private string? Foreign(PluginEntry entry, PluginKind kind) =>
        stored.Platform != study.Manifest.Platform
        && (!entry.BuiltIn || study.Definition.Catalogue.Find(kind, entry.Id).Class.Attribute.DependsOnPlatform)
            ? $"the study ran on {stored.Platform}, where the arithmetic of \"{entry.Label}\" may differ"
            : null;
}
