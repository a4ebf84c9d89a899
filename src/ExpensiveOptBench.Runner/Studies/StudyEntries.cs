using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Confining;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>What a study says about its entries as a whole.</summary>
internal static class StudyEntries
{
    /// <summary>Their folders, which must be known before plug-in paths are searched, and so before the study is bound.</summary>
    public static IEnumerable<string> Folders(SourceNode root, PluginCatalogue catalogue, string studyFolder) =>
        from plugin in catalogue.EntryPlugins
        from choice in root.Member("optimisers")?.Children ?? []
        where choice.Member("use") is { Kind: JsonValueKind.String } use && use.Value.GetString() == plugin.Id
        from named in (choice.Member("vary")?.Member(plugin.FolderKey)?.Children ?? [])
            .Append(choice.Member("options")?.Member(plugin.FolderKey))
        where named is { Kind: JsonValueKind.String } && !named.Value.GetString()!.Contains('\0')
        select InputFiles.FullPath(studyFolder, named.Value.GetString()!);

    public static EntryRules Rules(StudyFile file, BindingScope scope)
    {
        var runtimes = file.Runtimes.Select(path => Path.TrimEndingDirectorySeparator(InputFiles.FullPath(scope.Folder, path)))
            .ToList();
        var allowance = new Allowance(
            file.Limits.OptimiserSeconds,
            file.Limits.MemoryMb ?? Allowance.UsualMemoryMb,
            file.Limits.Processes ?? Allowance.UsualProcesses,
            file.Limits.DiskMb ?? Allowance.UsualDiskMb);
        return new(file.Sandbox == SandboxUse.Off ? null : new(new(runtimes, scope.Catalogue.ToolFolder), allowance), runtimes);
    }

    /// <summary>Refuses a study whose entries cannot be confined, or would see what is not theirs.</summary>
    /// <param name="study">It has been checked for errors.</param>
    /// <param name="rules">Its rules.</param>
    /// <param name="hidden">Further paths that no entry may see.</param>
    public static void Require(StudyDefinition study, EntryRules rules, IEnumerable<string> hidden)
    {
        var entries = study.File.Optimisers.Select(choice => study.Optimiser(choice)?.Entry).OfType<Entry>().ToList();
        if (entries.Count > 0 && rules.Runtimes.FirstOrDefault(runtime => !Directory.Exists(runtime)) is { } absent)
        {
            throw new InputException($"{study.Path}: the runtime {absent} is not a folder. Correct \"runtimes\".");
        }

        if (entries.Count == 0 || rules.Sandbox is not { } sandbox)
        {
            return;
        }

        // A broken entry never starts, and must not be able to stop the study by being a link.
        entries.RemoveAll(entry => entry.Fault is not null);
        var own = hidden.Append(study.Folder).Concat(study.OwnPlugins.Select(plugin => plugin.Assembly.Path))
            .Concat(study.File.Problems.SelectMany(choice => InputsOf(study, choice)));
        foreach (var (path, owner) in own.Select(path => (path, (string?)null)).Distinct()
            .Concat(entries.Select(entry => (entry.Folder, (string?)entry.Folder))))
        {
            var through = sandbox.Sight.Exposing(path) ?? entries.Find(one => one.Folder != owner && one.Holds(path))?.Folder;
            if (through is not null)
            {
                throw new InputException($"{path} lies in {through}, where an entry could read it. Move it out of there.");
            }
        }

        sandbox.Require();
    }

    // Of a problem's program only what lies with the study is hashed, so the system's interpreters are not among these.
    private static IEnumerable<string> InputsOf(StudyDefinition study, ProblemChoice choice) =>
        (study.Problem(choice)?.Entry.Files.Keys ?? []).Select(name => InputFiles.FullPath(study.Folder, name));
}
