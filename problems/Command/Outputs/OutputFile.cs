using System.Text;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>A file that a program has written in its folder.</summary>
internal static class OutputFile
{
    private const long LargestFile = 500_000_000;

    /// <summary>Its text, made <see cref="PrintedNumber.Plain"/>.</summary>
    /// <exception cref="InputException">It is missing, empty or not text. The message does not name the folder.</exception>
    public static string Read(string folder, string name)
    {
        var file = new FileInfo(Path.Combine(folder, name));

        // A pipe has no length either, and reading it would never end.
        if (!file.Exists || file.Length == 0)
        {
            throw new InputException(file.Exists ? $"The program left {name} empty." : $"The program did not write {name}.");
        }

        try
        {
            return PrintedNumber.Plain(TextFile.Read(file.FullName, LargestFile));
        }
        catch (InputException error)
        {
            return PrintedNumber.Plain(
                PaddedText(file) ?? throw new InputException(error.Message.Replace(file.FullName, name), error));
        }
    }

    // Fortran and C leave null characters in fields of text that they never filled. In wide text they would part the digits.
    private static string? PaddedText(FileInfo file)
    {
        var bytes = file.Length <= LargestFile ? File.ReadAllBytes(file.FullName) : [];
        var text = Encoding.UTF8.GetString(bytes);
        return text.Contains('\0') && !text.AsSpan().ContainsAnyInRange('\u0001', '\b') && bytes is not [0xFE or 0xFF, ..]
            ? text.Replace('\0', ' ')
            : null;
    }
}
