using System.Text;
using System.Text.Unicode;
using ExpensiveOptBench.Simulation.Input;
using static System.FormattableString;

namespace ExpensiveOptBench.Simulation;

/// <summary>Reads text as editors, shells and spreadsheets save it.</summary>
public static class TextFile
{
    // UTF-32 comes first because its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] Unicode =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
    ];

    /// <summary>
    /// The text of a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else in Windows-1252. Every line
    /// ending becomes a line feed.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is missing, unreadable, not text, or over <paramref name="maxBytes"/>.
    /// </exception>
    public static string Read(string path, long maxBytes) => Decode(path, maxBytes).Text;

    internal static DecodedText Decode(string path, long maxBytes)
    {
        var bytes = ReadBytes(path, Math.Min(maxBytes, 1_000_000_000));
        if (Container(bytes) is { } complaint)
        {
            throw new InputException($"{path}: {complaint}");
        }

        var text = Decode(bytes, out var isWindows1252)?.TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text is null || text.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            throw new InputException($"{path}: this is a binary or damaged file, not text. Save it again as UTF-8 text.");
        }

        return new(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), isWindows1252);
    }

    private static ReadOnlySpan<byte> ReadBytes(string path, long maxBytes)
    {
        try
        {
            // A spreadsheet may still have the file open; and a pipe has no length, so the limit is also kept while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var size = file.CanSeek ? file.Length : 0;
            var (bytes, chunk) = (new MemoryStream(), new byte[1 << 16]);
            for (int read; size <= maxBytes && (read = file.Read(chunk)) > 0; size = Math.Max(size, bytes.Length))
            {
                bytes.Write(chunk, 0, read);
            }

            return size <= maxBytes
                ? bytes.GetBuffer().AsSpan(0, (int)bytes.Length)
                : throw new InputException(Invariant(
                    $"{path}: the file is over the limit of {maxBytes:N0} bytes. Check the path, or shorten the file."));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: the file was not found. Check its name and folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Directory.Exists(path)
                ? "this is a folder. Name a file in it."
                : $"the file cannot be read. {error.Message}";
            throw new InputException($"{path}: {cause}", error);
        }
    }

    private static string? Decode(ReadOnlySpan<byte> bytes, out bool isWindows1252)
    {
        isWindows1252 = false;
        if ((Marked(bytes) ?? Unmarked(bytes[..Math.Min(bytes.Length, 4096)])) is { } wide)
        {
            try
            {
                return wide.GetString(bytes);
            }
            catch (DecoderFallbackException)
            {
                return null;
            }
        }

        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        isWindows1252 = !Utf8.IsValid(bytes);
        return (isWindows1252 ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.UTF8).GetString(bytes);
    }

    private static Encoding? Marked(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Unicode)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    // Digits, punctuation and line ends fill one byte of a wide character, so the places of the zeros tell the encoding.
    private static Encoding? Unmarked(ReadOnlySpan<byte> start)
    {
        var zeros = new double[4];
        for (var i = 0; i < start.Length; i++)
        {
            zeros[i % 4] += start[i] == 0 ? 4.0 / start.Length : 0;
        }

        var (even, odd) = (zeros[0] + zeros[2], zeros[1] + zeros[3]);
        return zeros switch
        {
            [_, _, > 0.9, > 0.99] => Unicode[0],
            [> 0.99, > 0.9, _, _] => Unicode[1],
            _ when odd > 0.2 && odd > 4 * even => Unicode[2],
            _ when even > 0.2 && even > 4 * odd => Unicode[3],
            _ => null,
        };
    }

    private static string? Container(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            "this is a workbook or an archive, not text. Save it as text or CSV.",
        [0x1F, 0x8B, ..] => "this file is compressed with gzip. Unpack it first.",
        _ => null,
    };
}
