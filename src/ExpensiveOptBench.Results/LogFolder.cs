using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ExpensiveOptBench.Results;

/// <summary>Where a results folder keeps what was printed. Nothing is ever computed from it.</summary>
internal static class LogFolder
{
    public const string Name = "logs";

    private const int LongestName = 60;

    private static readonly string[] WindowsDevices = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

    /// <summary>The path within a results folder, as in <c>logs/mine/tpe/003.log</c>.</summary>
    public static string Of(RunKey run) =>
        Path.Combine(Name, Plain(run.Problem), Plain(run.Optimiser), $"{Number(run.Repeat)}.log");

    /// <summary>That of work on a problem that belongs to no one run.</summary>
    public static string Of(string problem, string work, int? repeat = null) =>
        Path.Combine(Name, Plain(problem), repeat is { } number ? $"{work}-{Number(number)}.log" : $"{work}.log");

    public static string OfAssessment(string problem, int repeat) => Of(problem, "assessment", repeat);

    /// <summary>Adds one results folder's logs to another's, where a log of the same name stays.</summary>
    public static void Copy(string from, string to)
    {
        var logs = Path.Combine(from, Name);
        foreach (var file in Directory.Exists(logs) ? Directory.GetFiles(logs, "*.log", SearchOption.AllDirectories) : [])
        {
            var copy = new FileInfo(Path.Combine(to, Path.GetRelativePath(from, file)));
            if (!copy.Exists && new FileInfo(file).LinkTarget is null)
            {
                copy.Directory!.Create();
                File.Copy(file, copy.FullName);
            }
        }
    }

    private static string Number(int repeat) => repeat.ToString("D3", CultureInfo.InvariantCulture);

    // A label may hold anything. One that is no plain file name on every system gets a hash, which keeps it apart from others.
    private static string Plain(string label)
    {
        var plain = string.Concat(
            label.Take(LongestName).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' ? letter : '_'));
        var isDevice = WindowsDevices.Contains(plain.ToUpperInvariant().TrimEnd([.. "0123456789"]));
        return plain == label && label.Length > 0 && !isDevice
            ? plain
            : $"{plain}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(label)), 0, 4)}";
    }
}
