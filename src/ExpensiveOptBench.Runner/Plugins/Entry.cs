using System.Buffers.Binary;
using System.Security.Cryptography;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Confining;

namespace ExpensiveOptBench.Runner.Plugins;

/// <summary>How a study runs its entries.</summary>
/// <param name="Sandbox">Null if the study has turned it off.</param>
/// <param name="Runtimes">Folders whose <c>bin</c> is searched first for an entry's program.</param>
internal sealed record EntryRules(Sandbox? Sandbox, IReadOnlyList<string> Runtimes);

/// <summary>A stranger's optimiser, which only ever runs in a process of its own. What is wrong with it fails its runs.</summary>
internal sealed class Entry : EntryProgram
{
    // A final's seed has 52 bits, which one hash for each guess would not protect. This many take about 20 ms.
    private const int SeedRounds = 50_000;

    private readonly EntryRules rules;
    private readonly HostProgram host;
    private readonly EntryStatement statement = new();
    private readonly BuiltEntry? built;

    /// <exception cref="InputException">There is no such folder, or it holds the study.</exception>
    public Entry(string path, EntryRules rules, BindingScope scope)
    {
        (this.rules, host) = (rules, new(scope.Catalogue));
        Folder = Path.TrimEndingDirectorySeparator(InputFiles.FullPath(scope.Folder, path));
        var isLink = new FileInfo(Folder).LinkTarget is not null;
        if (!isLink && (!Directory.Exists(Folder) || Holds(scope.Folder)))
        {
            throw new InputException(Directory.Exists(Folder)
                ? $"the folder {Folder} holds the study itself. Give the entry a folder of its own."
                : $"folder \"{path}\" was not found at {Folder}. Correct the path; a relative one starts from {scope.Folder}.");
        }

        Files = EntryFiles.Of(Folder);
        try
        {
            statement = Files.Fault is { } fault ? throw new InputException(fault) : EntryStatement.In(Folder, Files);
            built = statement.Command is null ? BuiltEntry.In(Folder, Files, statement.Optimiser) : null;
        }
        catch (InputException error)
        {
            Fault = Failures.Shorten(Failures.OneLine(error.Message));
        }
    }

    public override string Folder { get; }

    public EntryFiles Files { get; }

    /// <summary>Why it cannot be started; null if nothing is known against it.</summary>
    public string? Fault { get; }

    public bool UsesHistory => built is { UsesHistory: true };

    public override double? ReplySeconds => statement.ReplySeconds;

    public override bool IsHosted => built is not null;

    /// <summary>Whether it would run as the user nobody, who may not read all of it.</summary>
    public bool IsUnreadable => rules.Sandbox is not null && Environment.IsPrivilegedProcess && Fault is null
        && Files.Items.Where(item => item.Link is null).Select(item => Path.Combine(Folder, item.Name)).Append(Folder)
            .Any(path => OperatingSystem.IsLinux() && !File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead));

    /// <summary>
    /// The runner's streams come from its seed by steps that can each be undone, so whoever learns one key can work out all.
    /// </summary>
    public static RandomStream OneWay(RandomStream stream)
    {
        var secret = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(secret, stream.Fork("one-way").NextUInt64());
        var key = Rfc2898DeriveBytes.Pbkdf2(secret, "ExpensiveOptBench entry"u8, SeedRounds, HashAlgorithmName.SHA256, 8);
        return new(BinaryPrimitives.ReadUInt64LittleEndian(key));
    }

    /// <summary>Whether a path is its folder, or lies in it.</summary>
    public bool Holds(string path) => FolderHash.Holds(Sight.Real(Folder), Sight.Real(path));

    /// <summary>A broken entry enters everything, so that its fault shows in the results.</summary>
    public string? WhyNot(SearchTask task)
    {
        var goal = statement.Goal ?? built?.Goal ?? EntryGoal.Minimise;
        var needs = statement.Needs.Aggregate(built?.Needs ?? Needs.None, (all, one) => all | one);
        return Fault is null ? PluginClass.Objection(task, goal != EntryGoal.Minimise, goal == EntryGoal.Any, needs) : null;
    }

    public override IReadOnlyList<string> Command(string pythonFolder)
    {
        if (Fault is not null)
        {
            throw new InputException($"The entry cannot be started: {Fault}");
        }

        List<string> command = built is null
            ? [.. statement.Command!]
            : [.. host.Command(rules.Sandbox is not null), built.Library, built.Id, statement.Options?.GetRawText() ?? "{}"];
        if (rules.Sandbox is not { } sandbox)
        {
            var ownPath = string.Join(Path.PathSeparator, rules.Runtimes.Select(runtime => Path.Combine(runtime, "bin")));
            return [ProgramSearch.From(Folder, rules.Runtimes.Count > 0 ? ownPath : null).Find(command[0]), .. command[1..]];
        }

        const string Python = $"{Sandbox.ToolPlace}/python";
        List<Mount> own = [new(Folder, Sandbox.EntryPlace), new(Path.Combine(pythonFolder, "eob"), $"{Python}/eob")];
        return sandbox.Around(command, [.. own, .. built is null ? [] : host.Mounts()], [$"PYTHONPATH={Python}"]);
    }

    public override IDisposable? Watch(int processId, Action<string> onBreach) =>
        rules.Sandbox is { } sandbox ? new SandboxWatch(processId, sandbox.Allowance, onBreach) : null;
}
