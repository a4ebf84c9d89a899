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
        ".cmd",
        ".bat",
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

    /// <summary>Finds files as this one does, but keeps its hashes apart.</summary>
    public InputFiles Unrecorded() => new(folder);

    public string ResolveData(string path, bool allowsFolder = false)
    {
        var full = Path.TrimEndingDirectorySeparator(FullPath(folder, path));
        Hashes[path] = File.Exists(full) ? Hash(full)
            : allowsFolder && Directory.Exists(full) ? FolderHash.Of(full, folder)
            : throw new InputException(Directory.Exists(full)
                ? $"\"{path}\" is a folder, and a file is needed here. Name the file."
                : $"{(allowsFolder ? "file or folder" : "file")} \"{path}\" was not found at {full}. Correct the path; "
                    + $"a relative one starts from {folder}.");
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

        var search = ProgramSearch.From(folder);
        var program = search.Find(command[0]);
        if (search.LiesWithStudy(command[0], program))
        {
            Hashes[command[0]] = Hash(program);
        }

        foreach (var (place, script) in command.Index().Where(word => IsScript(word.Item)).ToList())
        {
            command[place] = HashScript(script);
        }

        command[0] = program;
        if (OperatingSystem.IsWindows() && Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat")
        {
            RefuseWhatCmdWouldRewrite(command);
        }

        return command;
    }

    /// <summary>Hashes the scripts among further arguments, also in the form <c>--script=model.py</c>.</summary>
    public IList<string> ResolveArguments(IList<string> arguments)
    {
        foreach (var (place, word) in arguments.Index().Where(word => !word.Item.Contains('\0')).ToList())
        {
            var start = word.StartsWith('-') ? word.IndexOf('=') + 1 : 0;
            if (IsScript(word[start..]) || StartsWithShebang(FullPath(folder, word[start..])))
            {
                arguments[place] = word[..start] + HashScript(word[start..]);
            }
        }

        return arguments;
    }

    private static bool StartsWithShebang(string path)
    {
        try
        {
            using var file = new FileInfo(path) is { Exists: true, Length: > 1 } found ? found.OpenRead() : Stream.Null;
            return file.ReadByte() == '#' && file.ReadByte() == '!';
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    // Quotes protect every other character from cmd.exe, which runs batch files. A lone % in a folder's name is harmless.
    private static void RefuseWhatCmdWouldRewrite(IList<string> command)
    {
        var unsafeArgument = command.Skip(1).FirstOrDefault(word => word.AsSpan().ContainsAny("%\"\r\n"));
        if ((command[0].Count('%') > 1 ? command[0] : unsafeArgument) is { } word)
        {
            throw new InputException(
                $"{Path.GetFileName(command[0])} is a batch file, and cmd.exe would not leave `{word}` as it is. Its command "
                    + "can hold no %, double quote or line break. Put the text in a file, or name the program "
                    + "that the batch file starts.");
        }
    }

    // Returns a name by which the interpreter finds it too, where a study from Windows names it with backslashes.
    private string HashScript(string script)
    {
        Hashes[script] = Hash(FullPath(folder, script));
        return File.Exists(Path.Combine(folder, script)) ? script : script.Replace('\\', '/');
    }

    private bool IsScript(string word) =>
        Scripts.Contains(Path.GetExtension(word).ToLowerInvariant()) && File.Exists(FullPath(folder, word));
}
