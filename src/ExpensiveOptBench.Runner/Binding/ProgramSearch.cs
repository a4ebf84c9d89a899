namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Finds the program that the first word of a command names, on the search path and then beside the study.</summary>
/// <param name="folder">The study's folder.</param>
/// <param name="searchPath">The folders of <c>PATH</c>.</param>
/// <param name="isWindows">Whether the rules are those of Windows.</param>
internal sealed class ProgramSearch(string folder, IReadOnlyList<string> searchPath, bool isWindows)
{
    private static readonly string[] WindowsEndings = [".exe", ".cmd", ".bat", ".com"];
    private static readonly string[] PythonNames = ["python3", "python"];
    private static readonly string[] UnixPythonFolders = ["", "/usr/bin/", "/usr/local/bin/"];

    /// <param name="folder">The study's folder.</param>
    /// <param name="ownPath">The program's own <c>PATH</c>, which comes before ours and starts from that folder.</param>
    public static ProgramSearch From(string folder, string? ownPath = null) => new(
        folder,
        [
            .. Places(ownPath).Where(place => !place.Contains('\0')).Select(place => Path.Combine(folder, place)),
            .. Places(Environment.GetEnvironmentVariable("PATH") ?? ""),
        ],
        OperatingSystem.IsWindows());

    /// <summary>The program's full path.</summary>
    /// <exception cref="InputException">There is none that can be started.</exception>
    public string Find(string name)
    {
        if (isWindows && UnixPythonFolders.Any(place => PythonNames.Any(python => name == place + python)))
        {
            return WindowsPython(name);
        }

        var onPath = name.AsSpan().ContainsAny('/', '\\') ? [] : searchPath;
        var found = onPath.Append(folder).SelectMany(place => FilesIn(place, name)).ToList();
        return found.Find(IsExecutable) ?? throw new InputException(
            found.Count > 0
                ? $"program \"{name}\" is not executable. {(isWindows ? "Name an .exe or a .cmd file" : "Use chmod +x")}, "
                    + "or put its interpreter first, as in [\"python3\", \"sim.py\"]."
                : $"program \"{name}\" was not found on PATH or in {folder}. No shell is used: "
                    + "give the program and each argument as an item of its own.");
    }

    /// <summary>Whether a name was found from the study's folder, with or without an ending that Windows adds.</summary>
    public bool LiesWithStudy(string name, string program) => !Path.IsPathRooted(name) && FilesIn(folder, name).Contains(program);

    /// <summary>The executable files that a name stands for, from the study's folder.</summary>
    public IEnumerable<string> Beside(string name) => FilesIn(folder, name).Where(IsExecutable);

    private static IEnumerable<string> Places(string? path) =>
        path?.Split(Path.PathSeparator).Select(place => place.Trim('"')) ?? [];

    // Every Windows has a python3.exe in WindowsApps that only opens the Store. A Python that was installed from the Store has
    // a folder of its own below that.
    private static IEnumerable<string> WithoutStoreStubs(string place) =>
        !Path.GetFileName(Path.TrimEndingDirectorySeparator(place)).Equals("WindowsApps", StringComparison.OrdinalIgnoreCase)
            ? [place]
        : Directory.Exists(place)
            ? Directory.GetDirectories(place, "PythonSoftwareFoundation.*", new EnumerationOptions())
                .Order(StringComparer.Ordinal)
        : [];

    // Installers and virtual environments give only python.exe, or only the launcher py.exe. The first folder with a Python
    // wins, whatever its name there, so that an activated environment is the one used.
    private string WindowsPython(string name)
    {
        var places = searchPath.SelectMany(WithoutStoreStubs).Append(folder).ToList();
        var names = name == "python" ? ["python", "python3"] : PythonNames;
        return places.SelectMany(place => names.SelectMany(python => FilesIn(place, python)))
            .Concat(places.SelectMany(place => FilesIn(place, "py")))
            .FirstOrDefault(IsExecutable)
            ?? throw new InputException(
                $"program \"{name}\" was not found: PATH has no python3, python or py, the Microsoft Store's shortcut aside. "
                    + "Install Python, or give the full path of python.exe.");
    }

    private IEnumerable<string> FilesIn(string place, string name) =>
        (isWindows ? WindowsEndings : []).Append("")
            .Select(ending => InputFiles.FullPath(place, name + ending))
            .Where(File.Exists);

    private bool IsExecutable(string path) =>
        isWindows || OperatingSystem.IsWindows()
            ? WindowsEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            : (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.OtherExecute)) != 0;
}
