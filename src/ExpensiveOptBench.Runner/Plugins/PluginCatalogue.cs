using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Confining;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>All plug-ins that have been found, built-in or not.</summary>
internal sealed class PluginCatalogue : IOptimiserSource
{
    // Deep enough for entries/name/bin/Release/net10.0/publish.
    private const int DeepestFolder = 6;

    private readonly List<Plugin> plugins = [];
    private readonly List<Suite> suites = [];

    /// <param name="builtInFolder">Holds the built-ins; by default the <c>plugins</c> folder beside the program.</param>
    public PluginCatalogue(string? builtInFolder = null)
    {
        BuiltInFolder = builtInFolder ?? Path.Combine(AppContext.BaseDirectory, "plugins");
        if (Directory.Exists(BuiltInFolder))
        {
            // A built-in's DLL is named after its folder, so its libraries need not be opened.
            foreach (var folder in Directory.GetDirectories(BuiltInFolder).Order(StringComparer.Ordinal))
            {
                var main = Path.Combine(folder, Path.GetFileName(folder) + ".dll");
                Scan(File.Exists(main) ? [main] : Libraries(folder, 0), builtIn: true);
            }
        }
    }

    /// <summary>Those that hold no DLL that is meant to be loaded by itself.</summary>
    public static IReadOnlyList<string> SkippedFolders { get; } = ["obj", "ref", "refint", "runtimes", "node_modules"];

    public string BuiltInFolder { get; }

    /// <summary>The folder that holds that of the built-ins.</summary>
    public string ToolFolder => Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(BuiltInFolder)))!;

    public IEnumerable<Plugin> BuiltIns => plugins.Where(plugin => plugin.Assembly.BuiltIn);

    /// <summary>The built-in that runs entries, as its project declares it, and its option for their folders.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public (string Id, string FolderKey) EntryPlugin => EntryPlugins.First();

    /// <summary>The same as a list, which is empty where the built-ins lack one.</summary>
    public IEnumerable<(string Id, string FolderKey)> EntryPlugins =>
        from assembly in BuiltIns.Select(plugin => plugin.Assembly).Distinct()
        let id = assembly.Metadata(nameof(EntryPlugin))
        where id is not null
        select (id, assembly.Metadata("EntryFolderKey")!);

    /// <summary>Folders of entries, whose DLLs <see cref="Add"/> passes over even if a plug-in path leads to them.</summary>
    public List<string> OutOfBounds { get; } = [];

    /// <summary>DLLs that could not be used, and built-ins that others hide.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The id of the optimiser to use where none is named, as a built-in's project declares it; else null.</summary>
    public string? DefaultOptimiser =>
        plugins.Where(plugin => plugin is { Kind: PluginKind.Optimiser, Assembly.BuiltIn: true })
            .Select(plugin => plugin.Assembly).Distinct()
            .Select(assembly => assembly.Metadata(nameof(DefaultOptimiser))).FirstOrDefault(id => id is not null);

    /// <summary>One suite per id, in the order of ids. As with plug-ins, a user's wins over a built-in.</summary>
    public List<Suite> Suites =>
        [.. suites.OrderBy(one => one.Assembly.BuiltIn).DistinctBy(one => one.Id).OrderBy(one => one.Id, StringComparer.Ordinal)];

    /// <summary>The built-ins, and what lies at paths given on a command line.</summary>
    public static PluginCatalogue With(IEnumerable<string> paths)
    {
        var catalogue = new PluginCatalogue();
        foreach (var path in paths)
        {
            catalogue.Add(InputFiles.FullPath(".", path));
        }

        return catalogue;
    }

    /// <summary>Adds a DLL, or those in and below a folder, and returns what they declare.</summary>
    public List<Plugin> Add(string path)
    {
        if (!Path.Exists(path))
        {
            throw new InputException(
                $"plug-in path {path} was not found. Build the plug-in, and give its DLL or a folder above it.");
        }

        var before = (Warnings.Count, suites.Count);
        var found = Scan((Directory.Exists(path) ? Libraries(path, 0) : [path]).Where(IsInBounds), builtIn: false);
        if (found.Count == 0 && before == (Warnings.Count, suites.Count))
        {
            Warnings.Add($"{path}: holds no plug-in. A plug-in is a built class with a [Problem] or [Optimiser] attribute.");
        }

        Warnings.AddRange(
            found
                .Where(plugin =>
                    Named(plugin.Kind, plugin.Id)
                        .Any(other => other.Assembly.BuiltIn && other.Assembly.Path != plugin.Assembly.Path))
                .Select(plugin => $"{plugin.Assembly.Path}: its {plugin} is used in place of the built-in one."));
        return found;
    }

    /// <summary>Those of <paramref name="candidates"/> that can be loaded. The others become warnings.</summary>
    public List<Plugin> Loadable(IEnumerable<Plugin> candidates) =>
        [
            .. candidates.Where(plugin =>
            {
                try
                {
                    return plugin.Class is not null;
                }
                catch (InputException error)
                {
                    Warnings.Add(error.Message);
                    return false;
                }
            }),
        ];

    /// <summary>One plug-in per id, in the order of ids.</summary>
    public List<Plugin> All(PluginKind kind) =>
        [
            .. plugins
                .Where(plugin => plugin.Kind == kind)
                .OrderBy(plugin => plugin.Assembly.BuiltIn)
                .DistinctBy(plugin => plugin.Id)
                .OrderBy(plugin => plugin.Id, StringComparer.Ordinal),
        ];

    /// <summary>A user's plug-in wins over a built-in, so that a new built-in never takes the id of one that exists.</summary>
    public Plugin Find(PluginKind kind, string id)
    {
        var named = Named(kind, id).OrderBy(plugin => plugin.Assembly.BuiltIn).ToList();
        if (named.Count == 0)
        {
            var (all, other) = (All(kind), plugins.Find(plugin => plugin.Id == id));
            var hint = other is null ? Diagnostics.Suggest(id, all.Select(plugin => plugin.Id)) : $" There is only the {other}.";
            throw new InputException(kind == PluginKind.Problem && suites.Exists(suite => suite.Id == id)
                ? $"\"{id}\" is a suite, which a study names as {{ \"suite\": \"{id}\" }}. `eob list {id}` shows its problems."
                : $"{Plugin.Noun(kind)} \"{id}\" was not found.{hint} `eob list` shows all {all.Count}; "
                    + "\"pluginPaths\" adds your own.");
        }

        return named.Skip(1).FirstOrDefault(rival => !rival.Assembly.BuiltIn && !IsCopy(rival, named[0])) is { } twin
            ? throw new InputException(
                $"{twin} is declared twice, in {named[0].Assembly.Path} and {twin.Assembly.Path}. Narrow the plug-in paths, "
                    + "or change one id.")
            : named[0];
    }

    public Suite FindSuite(string id)
    {
        var ids = Suites.ConvertAll(suite => suite.Id);
        var found = Suites.Find(suite => suite.Id == id) ?? throw new InputException(
            $"suite \"{id}\" was not found.{Diagnostics.Suggest(id, ids)} The suites are {string.Join(", ", ids)}.");
        return suites.Find(rival => rival is { Assembly.BuiltIn: false } && rival.Id == id && rival.Problems != found.Problems)
            is { } twin
            ? throw new InputException(
                $"suite \"{id}\" is declared twice, in {found.Assembly.Path} and {twin.Assembly.Path}. Narrow the plug-in "
                    + "paths, or change one id.")
            : found;
    }

    IOptimiser IOptimiserSource.Create(string id, JsonElement? options, OptimiserContext context)
    {
        var diagnostics = new Diagnostics(null);
        var configured = Configured.Bind(
            Find(PluginKind.Optimiser, id),
            options is { } json ? SourceNode.Of(json) : null,
            new(this, context.Folder, diagnostics));
        diagnostics.ThrowIfAny();
        return configured!.WhyNot(context.Task) is { } reason
            ? throw new InputException($"Optimiser \"{id}\" cannot take over: {reason}.")
            : configured.CreateOptimiser(context with { HasCautiousDefault = false, History = Applicable(context) });
    }

    // The one who hands over may have narrowed the task, and may know nothing of history.
    private static List<Observation> Applicable(OptimiserContext context) =>
    [
        .. context.History.Where(one => context.Task.Fidelities.Contains(one.Fidelity)
            && context.Space.IsFeasible(one.Point.Span)
            && (one.Failed || one.Outputs.Count == context.Task.Outputs.Count)),
    ];

    private static bool IsCopy(Plugin one, Plugin other) =>
        one.Assembly.Hash == other.Assembly.Hash && one.Class.Type.FullName == other.Class.Type.FullName;

    private static IEnumerable<string> Libraries(string folder, int depth)
    {
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var below = Directory
            .GetDirectories(folder, "*", options)
            .Where(child => depth < DeepestFolder && !SkippedFolders.Contains(Path.GetFileName(child)));
        return Directory
            .GetFiles(folder, "*.dll", options)
            .Order(StringComparer.Ordinal)
            .Concat(below.Order(StringComparer.Ordinal).SelectMany(child => Libraries(child, depth + 1)));
    }

    // An entry's link may lead out of its folder, and another link may lead into it.
    private bool IsInBounds(string library) => !OutOfBounds.Exists(folder =>
        FolderHash.Holds(folder, library) || FolderHash.Holds(Sight.Real(folder), Sight.Real(library)));

    private IEnumerable<Plugin> Named(PluginKind kind, string id) =>
        plugins.Where(plugin => plugin.Kind == kind && plugin.Id == id);

    private List<Plugin> Scan(IEnumerable<string> libraries, bool builtIn)
    {
        List<Plugin> found = [];
        foreach (var path in libraries)
        {
            try
            {
                var assembly = new PluginAssembly(path, builtIn);
                found.AddRange(assembly.Declared());
                suites.AddRange(assembly.Suites());
            }
            catch (Exception error) when (error is BadImageFormatException or IOException or UnauthorizedAccessException)
            {
                var cause =
                    error is BadImageFormatException
                        ? "it is not a .NET assembly, or is damaged. Build or copy it again."
                        : error.Message;
                Warnings.Add($"{path}: cannot be loaded: {cause}");
            }
        }

        plugins.AddRange(found);
        return found;
    }
}
