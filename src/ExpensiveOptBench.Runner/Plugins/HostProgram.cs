using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ExpensiveOptBench.Runner.Confining;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>The copy of eob that serves an entry's DLL. It is the one that lies beside the built-ins.</summary>
internal sealed partial class HostProgram(PluginCatalogue catalogue)
{
    public const string Argument = "--eob-entry";

    private const string Name = "ExpensiveOptBench.Cli", DotnetPlace = "/dotnet";

    private static readonly string Framework = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
    private static readonly string Dotnet = Path.GetFullPath(Path.Combine(Framework, "..", "..", ".."));

    private string Folder => catalogue.ToolFolder;

    private bool IsSelfContained => File.Exists(Path.Combine(Folder, "System.Private.CoreLib.dll"));

    /// <exception cref="InputException">There is no such copy.</exception>
    public List<string> Command(bool isConfined)
    {
        if (!File.Exists(Path.Combine(Folder, $"{Name}.dll")))
        {
            throw new InputException(
                "An entry's DLL is served by the eob tool. Load the study with that tool's plugins folder as its built-ins.");
        }

        var (tool, dotnet) = isConfined ? (Sandbox.ToolPlace, DotnetPlace) : (Folder, Dotnet);
        var ending = OperatingSystem.IsWindows() ? ".exe" : "";
        return IsSelfContained
            ? [Path.Combine(tool, Name + ending), Argument]
            : [Path.Combine(dotnet, "dotnet" + ending), Path.Combine(tool, $"{Name}.dll"), Argument];
    }

    /// <summary>
    /// The tool's own files and its optimisers. Its folder also holds the problems and the reference results, and may hold
    /// anything of the organiser's.
    /// </summary>
    public IEnumerable<Mount> Mounts()
    {
        var listed = QuotedFile().Matches(File.ReadAllText(Path.Combine(Folder, $"{Name}.deps.json")))
            .Select(match => match.Groups["name"].Value)
            .Concat([Name, $"{Name}.deps.json", $"{Name}.runtimeconfig.json"]);
        var optimisers = FoldersOf(PluginKind.Optimiser).Except(FoldersOf(PluginKind.Problem));
        string[] runtime = IsSelfContained ? [] : ["dotnet", "host", Path.GetRelativePath(Dotnet, Framework)];
        return
        [
            .. listed.Distinct().Where(name => File.Exists(Path.Combine(Folder, name)))
                .Select(name => new Mount(Path.Combine(Folder, name), $"{Sandbox.ToolPlace}/{name}")),
            .. optimisers.Select(folder => new Mount(folder, $"{Sandbox.ToolPlace}/plugins/{Path.GetFileName(folder)}")),
            .. runtime.Select(name => new Mount(Path.Combine(Dotnet, name), $"{DotnetPlace}/{name}")),
        ];
    }

    [GeneratedRegex("""["/](?<name>[^"/]+\.(dll|so))":""")]
    private static partial Regex QuotedFile();

    private IEnumerable<string> FoldersOf(PluginKind kind) =>
        catalogue.BuiltIns.Where(plugin => plugin.Kind == kind).Select(plugin => Path.GetDirectoryName(plugin.Assembly.Path)!);
}
