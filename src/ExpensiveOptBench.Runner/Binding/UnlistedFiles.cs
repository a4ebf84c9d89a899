using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.Runner.Binding;

/// <summary>
/// The files that a command's words happen to name, such as an input deck. The program may just as well write them, so a change
/// is worth a warning and no more, and nothing here fails.
/// </summary>
/// <param name="folder">What relative paths start from.</param>
internal sealed partial class UnlistedFiles(string folder)
{
    // Every worker would read a larger one as it starts, so it is known by its length and its beginning.
    private const int MostBytes = 64 << 20;

    private readonly HashSet<string> names = [];

    /// <summary>Also takes <c>--data=d.txt</c>, <c>-id.txt</c>, <c>@d.txt</c> and the words of a line for a shell.</summary>
    public void Add(string word, string before = "")
    {
        if (!CommandFiles.IsOutput(before, word))
        {
            names.UnionWith([word, word[(word.IndexOf('=') + 1)..]]);
            names.UnionWith(Parts().Matches(word).Select(part => part.Groups["name"].Value));
            names.Add(word is ['-', not ('-' or 'o'), .. var joined] ? joined : word);
        }
    }

    public void Add(UnlistedFiles other) => names.UnionWith(other.names);

    /// <param name="isHashed">Whether the file at a full path is looked after elsewhere.</param>
    public SortedDictionary<string, string> Hashes(Func<string, bool> isHashed)
    {
        SortedDictionary<string, string> hashes = new(StringComparer.Ordinal);
        foreach (var name in names.Where(name => !string.IsNullOrWhiteSpace(name) && !name.Contains('\0')))
        {
            try
            {
                var path = InputFiles.FullPath(folder, name);
                if (File.Exists(path) && !isHashed(path) && !CommandFiles.IsCommonTool(path))
                {
                    hashes[name] = Hash(path);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A copy of the program is writing it, or has just removed it.
            }
        }

        return hashes;
    }

    private static string Hash(string path)
    {
        // A named pipe or a device has no length, and would block the reader.
        var length = new FileInfo(CommandFiles.RealPath(path)).Length;
        using var file = length == 0 ? Stream.Null : File.Open(
            path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var sum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var block = new byte[1 << 16];
        for (var left = MostBytes; file.Read(block, 0, Math.Min(left, block.Length)) is > 0 and var count; left -= count)
        {
            sum.AppendData(block, 0, count);
        }

        var hash = Convert.ToHexStringLower(sum.GetHashAndReset());
        return length > MostBytes ? InputFiles.Digest(FormattableString.Invariant($"{length} {hash}")) : hash;
    }

    // What follows > is written.
    [GeneratedRegex(""">+\s*[^\s;&|]*|(?<name>[^\s<>;&|()=,@"']+)""")]
    private static partial Regex Parts();
}
