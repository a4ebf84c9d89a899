using System.Text.Json;

namespace ExpensiveOptBench.Results.Manifests;

/// <summary>Finds what would make runs of one study incomparable with stored runs of another.</summary>
internal static class StudyDifference
{
    /// <summary>
    /// The ways in which <paramref name="wanted"/> is more than <paramref name="stored"/> with entries, repeats, budget or
    /// replications added.
    /// </summary>
    public static IEnumerable<string> Between(Manifest stored, Manifest wanted)
    {
        if (stored.ImportedFrom is not null)
        {
            yield return $"its runs were imported from {stored.ImportedFrom}";
        }

        if (stored.Purpose != wanted.Purpose)
        {
            yield return stored.IsOptimisation ? "it was made by `eob optimise`" : "it compares optimisers";
            yield break;
        }

        if (stored.Rules != wanted.Rules && stored.ImportedFrom is null)
        {
            yield return $"the rules were {stored.Rules} and are now {wanted.Rules}";
        }

        if (stored.Seed != wanted.Seed)
        {
            yield return $"the seed was {stored.Seed} and is now {wanted.Seed}";
        }

        if (stored.SimulatedClock != wanted.SimulatedClock)
        {
            yield return $"the clock was {(stored.SimulatedClock ? "simulated and is now real" : "real and is now simulated")}";
        }

        if (stored.Sandbox is not null && wanted.Sandbox is not null && stored.Sandbox != wanted.Sandbox)
        {
            yield return $"the sandbox was {stored.Sandbox} and is now {wanted.Sandbox}";
        }

        foreach (var (before, now) in Namesakes(stored.Optimisers, wanted.Optimisers)
            .Where(pair => !wanted.IsOptimisation && pair.Before.Parallel != pair.Now.Parallel).Take(1))
        {
            yield return $"\"parallel\" was {before.Parallel ?? 1} and is now {now.Parallel ?? 1}";
        }

        if (stored.Repeats > wanted.Repeats)
        {
            yield return $"there were {stored.Repeats} repeats and are now {wanted.Repeats}";
        }

        foreach (var difference in Entries("problem", stored.Problems, wanted.Problems)
                .Concat(Entries("optimiser", stored.Optimisers, wanted.Optimisers)))
        {
            yield return difference;
        }
    }

    /// <summary>
    /// How one entry has changed. A built-in is known by its version alone, so that a later release, whose bytes always differ,
    /// can finish a stored study.
    /// </summary>
    public static IEnumerable<string> Between(PluginEntry stored, PluginEntry wanted)
    {
        var isSameVersion = stored.Version == wanted.Version || IsUpgrade(stored, wanted) || IsUpgrade(wanted, stored);
        if (stored.Id != wanted.Id || !isSameVersion)
        {
            yield return $"was {stored.Id} {stored.Version} and is now {wanted.Id} {wanted.Version}";
        }
        else if (stored.Hash != wanted.Hash && !(stored.BuiltIn && wanted.BuiltIn))
        {
            yield return "has a changed plug-in DLL";
        }

        if (!SameOptions(stored.Options, wanted.Options))
        {
            yield return "has other options";
        }

        foreach (var (name, hash) in stored.Files)
        {
            var present = wanted.Files.GetValueOrDefault(name, hash);
            if (present != hash && !(PluginEntry.IsBuiltInVersion(hash) && PluginEntry.IsBuiltInVersion(present)))
            {
                yield return $"reads {name}, which has changed";
            }
        }

        foreach (var name in Common(stored.ImpliedFiles, wanted.ImpliedFiles, (was, present) => was != present))
        {
            yield return $"reads {name}, which has changed";
        }

        foreach (var name in RebuiltPrograms(stored, wanted))
        {
            yield return $"runs {name}, which has changed";
        }

        if (stored is ProblemEntry before && wanted is ProblemEntry now)
        {
            foreach (var difference in Problems(before, now))
            {
                yield return difference;
            }
        }
    }

    public static IEnumerable<string> RebuiltPrograms(PluginEntry stored, PluginEntry wanted) =>
        Common(stored.Programs, wanted.Programs, (before, now) => now.IsRebuildOf(before));

    /// <summary>The installed programs that are other files now, for whatever reason.</summary>
    public static IEnumerable<string> ChangedPrograms(PluginEntry stored, PluginEntry wanted) =>
        Common(stored.Programs, wanted.Programs, (before, now) => before.Hash != now.Hash);

    public static IEnumerable<string> ChangedPrograms(Manifest stored, Manifest wanted) =>
        InAnyEntry(stored, wanted, ChangedPrograms);

    public static IEnumerable<string> ChangedUnlistedFiles(Manifest stored, Manifest wanted) =>
        InAnyEntry(stored, wanted, (before, now) => Common(before.UnlistedFiles, now.UnlistedFiles, (a, b) => a != b));

    /// <summary>The entries that both lists have, paired by label, in the order of the first.</summary>
    public static IEnumerable<(T Before, T Now)> Namesakes<T>(IEnumerable<T> stored, IEnumerable<T> wanted)
        where T : PluginEntry => stored.Join(wanted, entry => entry.Label, entry => entry.Label, (before, now) => (before, now));

    /// <summary>The same for two studies: their problems, and then their optimisers.</summary>
    public static IEnumerable<(PluginEntry Before, PluginEntry Now)> Namesakes(Manifest stored, Manifest wanted) =>
        Namesakes<PluginEntry>(stored.Problems, wanted.Problems).Concat(Namesakes(stored.Optimisers, wanted.Optimisers));

    /// <summary>Whether it is a later version of a built-in optimiser, which may go on with what the earlier began.</summary>
    public static bool IsUpgrade(PluginEntry stored, PluginEntry wanted) =>
        stored is { BuiltIn: true } and not ProblemEntry && wanted.BuiltIn && stored.Id == wanted.Id
        && Version.TryParse(stored.Version, out var before) && Version.TryParse(wanted.Version, out var now) && before < now;

    /// <summary>Whether both name the same plug-in with the same options, whatever has become of its code.</summary>
    public static bool IsSameChoice(PluginEntry stored, PluginEntry wanted) =>
        stored.Id == wanted.Id && SameOptions(stored.Options, wanted.Options);

    private static IEnumerable<string> Problems(ProblemEntry stored, ProblemEntry wanted)
    {
        if (stored.Budget > wanted.Budget)
        {
            yield return FormattableString.Invariant($"had budget {stored.Budget} and now has {wanted.Budget}");
        }

        if (stored.Instance != wanted.Instance)
        {
            yield return "is another instance";
        }

        if (stored.History is null != wanted.History is null)
        {
            yield return stored.History is null ? "had no history and now has one" : "had a history and now has none";
        }

        if (!stored.Fidelities.SequenceEqual(wanted.Fidelities))
        {
            yield return "has other fidelities or costs";
        }

        // An optimisation has no other run whose assessment its own must match.
        if (wanted.Start is null && !wanted.Assessment.Covers(stored.Assessment))
        {
            yield return "has other assessment settings";
        }
    }

    private static IEnumerable<string> Entries(string kind, IEnumerable<PluginEntry> stored, IEnumerable<PluginEntry> wanted) =>
        from before in stored
        let now = wanted.FirstOrDefault(entry => entry.Label == before.Label)
        from difference in now is null ? ["is no longer in the study"] : Between(before, now)
        select $"{kind} \"{before.Label}\" {difference}";

    private static IEnumerable<string> InAnyEntry(
        Manifest stored, Manifest wanted, Func<PluginEntry, PluginEntry, IEnumerable<string>> changed) =>
        Namesakes(stored, wanted).SelectMany(pair => changed(pair.Before, pair.Now)).Distinct();

    // What only one of them has says nothing: an earlier release did not record it, or another system names it otherwise.
    private static IEnumerable<string> Common<T>(
        IReadOnlyDictionary<string, T>? stored, IReadOnlyDictionary<string, T>? wanted, Func<T, T, bool> differ) =>
        stored is null || wanted is null
            ? []
            : stored.Keys.Where(name => wanted.TryGetValue(name, out var now) && differ(stored[name], now));

    private static bool SameOptions(JsonElement? left, JsonElement? right) =>
        left is { } a && right is { } b ? JsonElement.DeepEquals(a, b) : left is null && right is null;
}
