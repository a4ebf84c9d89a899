using System.Text;
using System.Text.Unicode;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// An input file that is written for each replication. Editors add byte-order marks, wide characters and carriage returns that
/// simulators misread, so it is written as plain UTF-8, with carriage returns only on Windows. A template in an 8-bit code page
/// keeps its bytes, on which fixed columns depend.
/// </summary>
internal sealed class TemplateFile
{
    private const long LargestFile = 200_000_000;

    private static readonly Encoding EightBit = CodePagesEncodingProvider.Instance
        .GetEncoding(1252, EncoderFallback.ExceptionFallback, DecoderFallback.ReplacementFallback)!;

    private readonly string source;
    private readonly Template template;
    private readonly Encoding encoding;

    public TemplateFile(string source, string shownAs, Placeholders placeholders)
    {
        var (text, bytes) = (TextFile.Read(source, LargestFile), File.ReadAllBytes(source));
        text = OperatingSystem.IsWindows() && bytes.Contains((byte)'\r') ? text.Replace("\n", "\r\n") : text;
        this.source = source;
        encoding = Utf8.IsValid(bytes) || bytes.Contains((byte)0) ? Encoding.UTF8 : EightBit;
        template = placeholders.Parse(text, index => $"{shownAs}:{text.AsSpan(0, index).Count('\n') + 1}");
    }

    /// <exception cref="InputException">A value cannot be written.</exception>
    public void Write(string path, Call call)
    {
        try
        {
            File.WriteAllBytes(path, encoding.GetBytes(template.Fill(call)));
        }
        catch (EncoderFallbackException error)
        {
            throw new InputException(
                $"A value holds a letter that the code page of {Path.GetFileName(source)} lacks. Save it as UTF-8.", error);
        }

        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(source) | UnixFileMode.UserWrite);
        }
    }
}
