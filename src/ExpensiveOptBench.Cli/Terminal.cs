using System.Globalization;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Cli;

/// <summary>Data goes to standard output and messages to standard error. Users' text reaches neither as control codes.</summary>
internal static class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static TextWriter Data { get; } = new StreamWriter(Console.OpenStandardOutput(), Utf8) { AutoFlush = true };

    /// <summary>Sends whatever plug-ins print to standard error, where it cannot corrupt the data.</summary>
    public static void Claim()
    {
        Console.SetError(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        Console.SetOut(Console.Error);
    }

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

    private static string Plain(string text) => new([.. text.Select(letter => char.IsControl(letter) ? ' ' : letter)]);
}
