using System.Security.Cryptography;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Finds the files and programs that options name, and keeps their hashes.</summary>
/// <param name="folder">What relative paths start from.</param>
internal sealed class InputFiles(string folder)
{
    private static readonly string[] Scripts =
    [
        ".py",
        ".r",
        ".jl",
        ".js",
        ".mjs",
        ".sh",
        ".bash",
        ".pl",
        ".rb",
        ".m",
        ".lua",
        ".php",
        ".ps1",
        ".awk",
        ".jar",
        ".dll",
        ".cs",
    ];

    public SortedDictionary<string, string> Hashes { get; } = new(StringComparer.Ordinal);

    /// <summary>A path as written, also on another system, made absolute.</summary>
    public static string FullPath(string folder, string path)
    {
        if (path.Contains('\0'))
        {
            throw new InputException("A path holds a null character. Remove it.");
        }

        var full = Path.GetFullPath(Path.Combine(folder, path));
        return Path.Exists(full) ? full : Path.GetFullPath(Path.Combine(folder, path.Replace('\\', '/')));
    }

    public static string Hash(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return Convert.ToHexStringLower(SHA256.HashData(file));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    public string ResolveData(string path)
    {
        var full = FullPath(folder, path);
        Hashes[path] = File.Exists(full)
            ? Hash(full)
            : throw new InputException(
                $"file \"{path}\" was not found at {full}. Correct the path; a relative one starts from {folder}.");
        return full;
    }

    /// <summary>
    /// Replaces the program by its full path. The program is hashed if it lies with the study, and so are scripts among the
    /// arguments; other arguments are not, since they may name files that the program writes.
    /// </summary>
    public IList<string> ResolveCommand(IList<string> command)
    {
        if (command.Count == 0 || command.Any(word => word.Contains('\0')))
        {
            throw new InputException(
                "the command is empty or holds a null character. Give a program and its arguments, as in [\"python3\", "
                    + "\"sim.py\"].");
        }

        var program = FindProgram(command[0]);
        if (!Path.IsPathRooted(command[0]) && program == FullPath(folder, command[0]))
        {
            Hashes[command[0]] = Hash(program);
        }

        foreach (var script in command.Where(word =>
                Scripts.Contains(Path.GetExtension(word).ToLowerInvariant()) && File.Exists(FullPath(folder, word))))
        {
            Hashes[script] = Hash(FullPath(folder, script));
        }

        command[0] = program;
        return command;
    }

    private string FindProgram(string name)
    {
        var onPath = name.AsSpan().ContainsAny('/', '\\')
            ? []
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat", ""] : [""];
        var found = onPath
            .Append(folder)
            .SelectMany(place => endings.Select(ending => FullPath(place, name + ending)))
            .Where(File.Exists)
            .ToList();
        return found.Find(path =>
            OperatingSystem.IsWindows()
            || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.OtherExecute)) != 0)
            ?? throw new InputException(
                found.Count > 0
                    ? $"program \"{name}\" is not executable. Use chmod +x, or put its interpreter first, "
                        + "as in [\"python3\", \"sim.py\"]."
                    : $"program \"{name}\" was not found on PATH or in {folder}. No shell is used: "
                        + "give the program and each argument as an item of its own.");
    }
}
