using System.Globalization;
using System.Text.Json;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>Text with placeholders. A value is put in as it is, and never searched for placeholders itself.</summary>
/// <param name="Parts">Each placeholder, with the text before it.</param>
/// <param name="End">The text after the last.</param>
internal sealed record Template(IReadOnlyList<(string Before, Placeholder Placeholder)> Parts, string End)
{
    public bool IsLiteral => Parts.Count == 0;

    /// <exception cref="InputException">A value is wider than its field.</exception>
    public string Fill(Call call) =>
        string.Concat(Parts.Select(part => part.Before + part.Placeholder.Write(call[part.Placeholder.Name]))) + End;
}

/// <param name="Name">What it stands for.</param>
/// <param name="Format">A .NET format for a number; null to write it in full.</param>
/// <param name="Width">The columns to fill, with spaces on the left, or on the right if it is negative; 0 for any number.</param>
internal sealed record Placeholder(string Name, string? Format, int Width)
{
    public static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    public string Write(JsonElement value)
    {
        var text = Format is null ? Text(value)
            : Format[0] is 'D' or 'd' ? ((long)value.GetDouble()).ToString(Format, CultureInfo.InvariantCulture)
            : value.GetDouble().ToString(Format, CultureInfo.InvariantCulture);

        // One character too many would shift every later field of a fixed-column file.
        return Width != 0 && text.Length > Math.Abs(Width)
            ? throw new InputException($"\"{Name}\" is {text}, which does not fit in {Math.Abs(Width)} columns. Widen its field.")
            : Width < 0 ? text.PadRight(-Width) : text.PadLeft(Width);
    }
}
