using System.Security.Cryptography;
using System.Text;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Finds the files and programs that options name, and keeps their hashes.</summary>
/// <param name="folder">What relative paths start from.</param>
/// <param name="unlisted">Takes the other files that commands name.</param>
internal sealed class InputFiles(string folder, UnlistedFiles unlisted)
{
    private const string Absent = "absent";

    private readonly FileWatch watch = new();
    private readonly SortedDictionary<string, string> implied = new(StringComparer.Ordinal);
    private readonly List<(string Path, bool AllowsFolder)> absentDefaults = [];
    private bool hasCommand;

    public InputFiles(string folder)
        : this(folder, new(folder))
    {
    }

    /// <summary>Of the files that the study file names.</summary>
    public SortedDictionary<string, string> Hashes { get; } = new(StringComparer.Ordinal);

    /// <summary>The programs from outside the study's folder, by the word of the command that names each.</summary>
    public SortedDictionary<string, InstalledProgram> Programs { get; } = new(StringComparer.Ordinal);

    private UnlistedFiles Others => unlisted;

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

    public static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The hashes of the files that the study file does not name: libraries, and options' defaults.</summary>
    public SortedDictionary<string, string> Implied()
    {
        // A problem may have written its own default file since its options were bound.
        absentDefaults.ToList().ForEach(file => ResolveDefault(file.Path, file.AllowsFolder));
        return new(implied, StringComparer.Ordinal);
    }

    /// <summary>The hashes of the other files that commands name, which their programs may read or write.</summary>
    public SortedDictionary<string, string> Unlisted() => unlisted.Hashes(watch.Includes);

    /// <summary>The path of a file that has changed under a program, which reads its files anew whenever it starts.</summary>
    public string? Changed() => hasCommand ? watch.Changed() : null;

    /// <summary>Takes in the files of a plug-in that this one hands over to.</summary>
    public void Add(InputFiles other)
    {
        other.Hashes.ToList().ForEach(file => Hashes[file.Key] = file.Value);
        other.Implied().ToList().ForEach(file => implied[file.Key] = file.Value);
        other.Programs.ToList().ForEach(program => Programs[program.Key] = program.Value);
        watch.Add(other.watch);
        unlisted.Add(other.Others);
        hasCommand |= other.hasCommand;
    }

    /// <summary>A default that is not there stays as it is, since the plug-in may look elsewhere or do without.</summary>
    public string ResolveDefault(string path, bool allowsFolder)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            return path;
        }

        var full = FullPath(folder, path);
        var hash = HashOfData(full, allowsFolder);
        implied[path] = hash ?? Absent;
        absentDefaults.Remove((path, allowsFolder));
        absentDefaults.AddRange(hash is null ? [(path, allowsFolder)] : []);
        return hash is null ? path : full;
    }

    /// <summary>Finds files as this one does, but those of its commands count only as unlisted.</summary>
    public InputFiles Unrecorded() => new(folder, unlisted);

    public string ResolveData(string path, bool allowsFolder = false)
    {
        var full = Path.TrimEndingDirectorySeparator(FullPath(folder, path));
        Hashes[path] = HashOfData(full, allowsFolder)
            ?? throw new InputException(Directory.Exists(full)
                ? $"\"{path}\" is a folder, and a file is needed here. Name the file."
                : $"{(allowsFolder ? "file or folder" : "file")} \"{path}\" was not found at {full}. Correct the path; "
                    + $"a relative one starts from {folder}.");
        return full;
    }

    /// <summary>
    /// Replaces the program by its full path. It is hashed, and so are the scripts and programs among the arguments, and their
    /// libraries. Other arguments count as unlisted, since they may name files that the program writes.
    /// </summary>
    public IList<string> ResolveCommand(IList<string> command, CommandSetting? setting = null)
    {
        if (command.Count == 0 || command.Any(word => word.Contains('\0')))
        {
            throw new InputException(
                "the command is empty or holds a null character. Give a program and its arguments, as in [\"python3\", "
                    + "\"sim.py\"].");
        }

        var search = ProgramSearch.From(folder, setting?.SearchPath);
        var program = search.Find(command[0]);
        command.Zip(command.Prepend("")).ToList().ForEach(word => unlisted.Add(word.First, before: word.Second));
        setting?.EnvironmentValues.ForEach(value => unlisted.Add(value));
        if (search.LiesWithStudy(command[0], program))
        {
            Hashes[command[0]] = watch.Hash(program);
        }

        AddCode(command[0], program);
        foreach (var (place, script) in command.Index().Where(word => IsScript(word.Item)).ToList())
        {
            command[place] = HashScript(script);
        }

        (command[0], hasCommand) = (program, true);
        CommandFiles.Delegated(command, folder).ToList().ForEach(code => AddCode(code.Word, code.Path));
        if (OperatingSystem.IsWindows() && Path.GetExtension(program).ToLowerInvariant() is ".cmd" or ".bat")
        {
            RefuseWhatCmdWouldRewrite(command);
        }

        return command;
    }

    /// <summary>
    /// Hashes the scripts and programs among further arguments, also as <c>--script=model.py</c>, and those that their
    /// placeholders can come to name.
    /// </summary>
    public IList<string> ResolveArguments(IList<string> arguments, CommandSetting setting)
    {
        List<string> before = [.. setting.Command.DefaultIfEmpty("")];
        foreach (var (place, word) in arguments.Index().Where(word => !word.Item.Contains('\0')).ToList())
        {
            var start = ValueStart(word);
            if (!CommandFiles.IsOutput(before[^1], word) && HoldsScript(word[start..]))
            {
                arguments[place] = word[..start] + HashScript(word[start..]);
            }

            AddArgument(before, arguments[place]);
            setting.Fillings(word).ForEach(filled => AddFilling(before, word, filled));
            before.Add(word);
        }

        return arguments;
    }

    private static int ValueStart(string word) => word.StartsWith('-') ? word.IndexOf('=') + 1 : 0;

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
        Hashes[script] = watch.Hash(FullPath(folder, script));
        return File.Exists(Path.Combine(folder, script)) ? script : script.Replace('\\', '/');
    }

    private bool IsScript(string word) => CommandFiles.IsScript(word) && File.Exists(FullPath(folder, word));

    private bool HoldsScript(string word) =>
        IsScript(word) || Libraries.Start(FullPath(folder, word), 2) is [(byte)'#', (byte)'!'];

    private void AddArgument(List<string> before, string word)
    {
        unlisted.Add(word, before[^1]);
        CommandFiles.Delegated([.. before, word], folder, before.Count).ToList().ForEach(code => AddCode(code.Word, code.Path));
    }

    // result_{rule}.m may well be an output, and a bare {rule} a program that this one builds, unless an interpreter runs it.
    private void AddFilling(List<string> before, string written, string filled)
    {
        var isRun = CommandFiles.AwaitsScript(before) || before[^1] is "-c" or "/c" or "-m";
        var looksLikeCode = CommandFiles.IsScript(filled) ? !CommandFiles.IsScript(written) : filled.Contains('/');
        if (!isRun && !looksLikeCode)
        {
            unlisted.Add(filled, before[^1]);
            return;
        }

        AddArgument(before, filled);
        if (filled[ValueStart(filled)..] is var name && !CommandFiles.IsOutput(before[^1], filled) && HoldsScript(name))
        {
            AddCode(name, FullPath(folder, name));
        }
    }

    private string? HashOfData(string full, bool allowsFolder) =>
        File.Exists(full) ? watch.Hash(full)
        : allowsFolder && Directory.Exists(full) ? FolderHash.Of(full, folder, watch.Hash)
        : null;

    // Adds a program or script that the command runs, with its libraries. One that may be run but not read has no hash.
    private void AddCode(string word, string path)
    {
        if (Libraries.Start(path, 1).Length == 0)
        {
            return;
        }

        var isNamed = Hashes.ContainsKey(word);
        var isOwn = !CommandFiles.IsCommonTool(path);
        var libraries = isOwn && (!CommandFiles.IsScript(path) || path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase))
            ? Libraries.Of(path)
            : [];
        if (isNamed || isOwn && FolderHash.Holds(folder, path))
        {
            foreach (var file in isNamed ? libraries : libraries.Prepend(path))
            {
                // A library is named as if it lay beside the link that leads to it, so that its name moves with the study.
                var name = Path.Combine(Path.GetDirectoryName(path)!, Path.GetFileName(file));
                var key = Path.IsPathRooted(word) && !FolderHash.Holds(folder, path) ? name : Path.GetRelativePath(folder, name);
                implied[key.Replace('\\', '/')] = watch.Hash(file);
            }

            return;
        }

        var hashes = libraries.Prepend(path).Select(file => isOwn ? watch.Hash(file) : Hash(file)).ToList();
        Programs[word] = new(
            hashes is [var only] ? only : Digest(string.Concat(hashes)),
            isOwn ? Digest($"{Environment.MachineName} {path}")[..12] : null);
    }
}
