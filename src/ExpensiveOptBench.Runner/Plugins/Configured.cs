using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>Where options are bound: the plug-ins in reach, the folder that paths start from, and the list of errors.</summary>
internal sealed record BindingScope(PluginCatalogue Catalogue, string Folder, Diagnostics Diagnostics)
{
    /// <summary>Null where no entry may be named, which is anywhere but among a study's own optimisers.</summary>
    public EntryRules? Entries { get; init; }
}

/// <summary>A plug-in with its options bound and checked.</summary>
internal sealed class Configured
{
    private readonly object? options;
    private readonly SourceNode? given;
    private readonly InputFiles files;
    private readonly List<Configured> delegates = [];

    private Configured(Plugin plugin, object? options, SourceNode? given, InputFiles files) =>
        (Plugin, this.options, this.given, this.files) = (plugin, options, given, files);

    public Plugin Plugin { get; }

    /// <summary>The stranger's entry that it runs, if any.</summary>
    public Entry? Entry { get; private set; }

    public bool UsesHistory => Entry?.UsesHistory ?? Plugin.Class.UsesHistory;

    /// <summary>The names of the files that are hashed.</summary>
    public IReadOnlyList<string> Files => [.. files.Hashes.Keys];

    /// <summary>Null if there were errors, which are then in the scope's diagnostics.</summary>
    /// <param name="plugin">The plug-in.</param>
    /// <param name="given">Its options, if any were given.</param>
    /// <param name="scope">Where.</param>
    /// <param name="line">The line for errors about options that were not given.</param>
    public static Configured? Bind(Plugin plugin, SourceNode? given, BindingScope scope, int line = 0)
    {
        var (files, before) = (new InputFiles(scope.Folder), scope.Diagnostics.Count);
        var node = given ?? SourceNode.Empty(line);
        var options = new Binder(scope.Diagnostics, files).Bind(
            node,
            plugin.Class.OptionsType ?? typeof(object),
            $"the options of \"{plugin.Id}\"");
        var configured = new Configured(plugin, options, given, files);
        if (options is not null)
        {
            configured.BindEntry(node, scope);
            configured.BindDelegates(node, scope with { Entries = null });
        }

        return scope.Diagnostics.Count == before ? configured : null;
    }

    public IProblem CreateProblem(ProblemContext context) =>
        Plugin.Class.CreateProblem(context with { OptionReader = new OptionReader(given, files) }, options);

    public IOptimiser CreateOptimiser(OptimiserContext context) => Plugin.Class.CreateOptimiser(
        Entry is null ? context : context with { Entry = Entry, Random = Entry.OneWay(context.Random) }, options);

    /// <summary>Why this optimiser, or one that it hands over to, cannot enter the task; null if it can.</summary>
    public string? WhyNot(SearchTask task) =>
        Plugin.Class.WhyNot(new IndexedTask(task).Task, options)
        ?? Entry?.WhyNot(new IndexedTask(task).Task)
        ?? delegates
            .Select(other => other.WhyNot(task) is { } reason ? $"it hands over to {other.Plugin.Id}, and {reason}" : null)
            .FirstOrDefault(reason => reason is not null);

    /// <summary>How this optimiser departs from its published method on the task; null if it does not.</summary>
    public string? Departure(SearchTask task) => Plugin.Class.Departure(new IndexedTask(task).Task, options);

    /// <summary>Fills in what the manifest records of any plug-in.</summary>
    public TEntry Describe<TEntry>(TEntry entry)
        where TEntry : PluginEntry =>
        (TEntry)(
            (PluginEntry)entry with
            {
                Version = Plugin.Class.Attribute.Version,
                Hash = Plugin.Assembly.Hash,
                BuiltIn = Plugin.Assembly.BuiltIn,
                Options = DefiningOptions(),
                Defaults = JsonSerializer.SerializeToElement(
                    Plugin.Class.Options.Defaults().Where(pair => given?.Member(pair.Key) is null).ToDictionary()),
                Files = files.Hashes,
                ImpliedFiles = files.Implied() is { Count: > 0 } implied ? implied : null,
                UnlistedFiles = files.Unlisted() is { Count: > 0 } unlisted ? unlisted : null,
                Programs = files.Programs.Count > 0 ? files.Programs : null,
            });

    /// <exception cref="InputException">Its program, or a file of that program, is no longer what was hashed.</exception>
    public void RequireSameFiles()
    {
        if ((Entry is not null && Entry.Files.HasChanged(Entry.Folder) ? Entry.Folder : files.Changed()) is { } path)
        {
            throw new InputException(
                $"{path} has changed since the study began, and nothing that it gave since is stored. Put it back to go on, or "
                + "start again with --fresh.");
        }
    }

    private JsonElement? DefiningOptions()
    {
        var operational = Plugin.Class.Options.Members.Where(member => member.IsOperational).Select(member => member.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var defining = given?.Children.Where(child => !operational.Contains(child.Key)).ToList();
        return defining is null or [] ? null
            : defining.Count == given!.Children.Count ? given.Value
            : JsonSerializer.SerializeToElement(
                defining.DistinctBy(child => child.Key).ToDictionary(child => child.Key, child => child.Value));
    }

    private void BindEntry(SourceNode node, BindingScope scope)
    {
        if (Plugin.Class.EntryOption is not { } member || member.Property.GetValue(options) is not string path)
        {
            return;
        }

        try
        {
            Entry = new(path, scope.Entries ?? throw new InputException(
                "an entry cannot take over from another optimiser. List it under \"optimisers\" in a study."), scope);
            files.Hashes[path] = Entry.Files.Hash;
            var unreadable = "root runs entries as the user nobody, who cannot read all of it. Use chmod -R a+rX on its folder.";
            if ((Entry.Fault ?? (Entry.IsUnreadable ? unreadable : null)) is { } fault)
            {
                scope.Diagnostics.Warn(node, $"the entry in {path} is likely to fail: {fault}");
            }
        }
        catch (InputException error)
        {
            scope.Diagnostics.Add(node.Member(member.Key) ?? node, error.Message);
        }
    }

    private void BindDelegates(SourceNode node, BindingScope scope)
    {
        foreach (var member in Plugin.Class.Options.Members)
        {
            if (member.Attribute<OptimiserIdAttribute>() is not { } marker || member.Property.GetValue(options) is not string id)
            {
                continue;
            }

            try
            {
                var plugin = scope.Catalogue.Find(PluginKind.Optimiser, id);
                if (Bind(plugin, node.Member(marker.OptionsProperty ?? ""), scope, node.Line) is { } other)
                {
                    delegates.Add(other);
                    files.Add(other.files);
                    files.Hashes[$"the plug-in {id}"] = plugin.Assembly.BuiltIn
                        ? plugin.Class.Attribute.Version
                        : plugin.Assembly.Hash;
                }
            }
            catch (InputException error)
            {
                scope.Diagnostics.Add(node.Member(member.Key) ?? node, error.Message);
            }
        }
    }
}
