using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>Tells which files are the code that a command runs.</summary>
internal static partial class CommandFiles
{
    private static readonly string[] Scripts =
        ".py .r .jl .js .mjs .sh .bash .pl .rb .m .lua .php .ps1 .cmd .bat .awk .jar .dll .cs".Split(' ');

    private static readonly string[] SystemFolders =
        ["/bin", "/sbin", "/usr/bin", "/usr/sbin", "/usr/lib", "/usr/share", "/snap", "/nix", "/opt/homebrew", "/System"];

    public static bool IsScript(string word) => Scripts.Contains(Path.GetExtension(word).ToLowerInvariant());

    /// <summary>Whether it is an interpreter or a part of the system, which is updated without the user's doing.</summary>
    public static bool IsCommonTool(string program) =>
        Interpreter().IsMatch(Path.GetFileName(program))
        || (OperatingSystem.IsWindows() ? [Environment.GetFolderPath(Environment.SpecialFolder.Windows)] : SystemFolders)
            .Any(folder => folder.Length > 0 && FolderHash.Holds(folder, RealPath(program)));

    /// <summary>Whether a word is marked as a file to write, as in <c>-o out</c> and <c>--output=out</c>.</summary>
    public static bool IsOutput(string before, string word) =>
        OutputFlag().IsMatch(before) || word.Split('=', 2) is [var flag, _] && OutputFlag().IsMatch(flag);

    /// <summary>Whether an interpreter takes the word after these for its script, whatever that is called.</summary>
    public static bool AwaitsScript(IList<string> words) => Path.GetFileName(words[0]) switch
    {
        var name when TakesScriptByFlag().IsMatch(name) => words[^1] == "-f",
        var name when TakesPlainFlags().IsMatch(name) => words.Skip(1).All(PlainFlag().IsMatch),
        var name => words.Count == 1 && Interpreter().IsMatch(name),
    };

    public static string RealPath(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;

    /// <summary>
    /// The programs that a command hands over to, each with the word that names it: as in <c>mpirun -n 4 ./sim</c>,
    /// <c>cmd /c sim</c>, <c>sh -c "./sim 3"</c>, <c>awk -f sim</c> and <c>python3 -m sim</c>.
    /// </summary>
    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">The study's.</param>
    /// <param name="first">The place of the first word to look at.</param>
    public static IEnumerable<(string Word, string Path)> Delegated(IList<string> command, string folder, int first = 1)
    {
        var search = ProgramSearch.From(folder);
        var isInterpreted = Interpreter().IsMatch(Path.GetFileName(command[0]));
        IEnumerable<string> Programs(string word) => search.Beside(word).Where(IsProgram).Take(1);
        IEnumerable<string> Files(params string[] names) =>
            names.Select(name => InputFiles.FullPath(folder, name)).Where(File.Exists);

        var pairs = command.Zip(command.Skip(1), Enumerable.Range(1, command.Count)).Skip(first - 1)
            .Where(pair => pair.Second.Length > 0 && !pair.Second.Contains('\0'));
        return pairs.SelectMany(pair => pair.First.ToLowerInvariant() switch
        {
            _ when AwaitsScript([.. command.Take(pair.Third)]) => Files(pair.Second).Select(path => (pair.Second, path)),
            _ when IsOutput(pair.First, pair.Second) => [],
            "-c" or "/c" when isInterpreted =>
                from word in pair.Second.Split(' ', StringSplitOptions.RemoveEmptyEntries).Take(2).Prepend(pair.Second)
                from path in IsScript(word) ? Files(word) : Programs(word)
                select (word, path),
            "-m" when isInterpreted && pair.Second.Replace('.', '/') is var module =>
                Files($"{module}.py", $"{module}/__main__.py").Take(1).Select(path => (pair.Second, path)),
            _ => (IsScript(pair.Second) ? Files(pair.Second) : Programs(pair.Second)).Select(path => (pair.Second, path)),
        });
    }

    // On some mounts every file is executable, also the ones that the program writes.
    private static bool IsProgram(string path) =>
        OperatingSystem.IsWindows() || Libraries.Start(path, 4) is [(byte)'#', (byte)'!', ..] or [0x7f, 0x45, 0x4c, 0x46]
            or [0xcf, 0xfa, 0xed, 0xfe];

    [GeneratedRegex(
        @"^(py|python|pypy|r|rscript|julia|node|deno|java|dotnet|mono|(ba|da|z|k)?sh|perl|ruby|php|lua|octave|matlab|pwsh"
            + @"|powershell|cmd|env|uv|conda|mamba|micromamba|poetry|pixi|docker|podman|apptainer|singularity|mpirun|mpiexec"
            + @"|srun|ssh|wine)[\d.]*(\.exe)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Interpreter();

    [GeneratedRegex(@"^([gmn]?awk|g?sed)(\.exe)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TakesScriptByFlag();

    [GeneratedRegex(@"^(py|python|pypy|(ba|da|z|k)?sh)[\d.]*(\.exe)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TakesPlainFlags();

    // Those of Python and the shells that take no value.
    [GeneratedRegex("^-[BEIOSbeluvx]+$")]
    private static partial Regex PlainFlag();

    [GeneratedRegex("^(-o|--?(out|output|log)(-?file)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex OutputFlag();
}
