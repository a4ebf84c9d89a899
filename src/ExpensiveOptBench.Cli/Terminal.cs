using System.Globalization;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Reports.Text;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Cli;

/// <summary>Data goes to standard output and messages to standard error. Users' text reaches neither as control codes.</summary>
internal static class Terminal
{
    public static TextWriter Data { get; } = Open(Console.OpenStandardOutput, Console.IsOutputRedirected);

    /// <summary>Sends whatever plug-ins print to standard error, where it cannot corrupt the data.</summary>
    public static void Claim() => ConsoleCopy.Install(Open(Console.OpenStandardError, Console.IsErrorRedirected));

    public static void Say(string message) => Console.Error.WriteLine(string.Join('\n', message.Split('\n').Select(Plain)));

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Say($"warning: {warning}");
        }
    }

    public static void Print(string line) => Data.WriteLine(Plain(line));

    public static void PrintJson<T>(T value) => Data.WriteLine(JsonSerializer.Serialize(value, Json));

    /// <summary>Rows in aligned columns. Nothing is wrapped or cut, so the output can be piped.</summary>
    public static void PrintColumns(IEnumerable<IEnumerable<string>> rows, string indent = "")
    {
        var cells = rows.Select(row => row.Select(Plain).ToList()).ToList();
        var widths = Enumerable
            .Range(0, cells.Count == 0 ? 0 : cells.Max(row => row.Count))
            .Select(column => cells.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))
            .ToList();
        cells.ForEach(row =>
            Data.WriteLine((indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))).TrimEnd()));
    }

    public static string Number(double? value, int digits = 7) =>
        value switch
        {
            null => "-",
            { } large when Math.Abs(large) is >= 1e6 and < 1e15 => large.ToString("F0", CultureInfo.InvariantCulture),
            { } other => other.ToString($"G{digits}", CultureInfo.InvariantCulture),
        };

    private static JsonSerializerOptions Json { get; } =
        new(Manifest.Json) { DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.Never };

    // Files and pipes get UTF-8. A Windows console would read those bytes in its code page, so it gets UTF-16, which .NET
    // passes to WriteConsoleW. The code page, which the shell shares, is never changed, so even a kill leaves it as it was.
    private static StreamWriter Open(Func<Stream> stream, bool redirected)
    {
        Encoding encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !redirected)
        {
            Console.OutputEncoding = encoding = new UnicodeEncoding(bigEndian: false, byteOrderMark: false);
        }

        return new(stream(), encoding) { AutoFlush = true };
    }

    private static string Plain(string text) =>
        Wording.OneLine(new([.. text.Select(letter => char.IsControl(letter) ? ' ' : letter)]));
}
