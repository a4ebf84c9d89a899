using System.Text;

namespace ExpensiveOptBench.Runner.Workers;

/// <summary>A file of bounded size, which several processes may add to. One that cannot be written stops nothing.</summary>
internal static class LogFile
{
    public const int LargestBytes = 1 << 20;

    private const int HeadBytes = 1 << 16, TailBytes = 1 << 19, MostTries = 50;

    public static void Append(string path, string text)
    {
        for (var tries = 1; text.Length > 0 && tries <= MostTries; tries++)
        {
            try
            {
                using var file = Open(path);
                Append(file, Encoding.UTF8.GetBytes(text));
                return;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Another writer holds it for microseconds.
                Thread.Sleep(1);
            }
        }
    }

    // Each is the least that keeps out other writers. A reader such as `tail` takes no notice of it.
    private static FileStream Open(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var share = OperatingSystem.IsWindows() ? FileShare.Read : FileShare.None;
        return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share, bufferSize: 0);
    }

    // The start says how the program was set up, and the end how it failed.
    private static void Append(FileStream file, byte[] bytes)
    {
        if (file.Length + bytes.Length <= LargestBytes)
        {
            file.Seek(0, SeekOrigin.End);
            file.Write(bytes);
            return;
        }

        using var whole = new MemoryStream();
        file.CopyTo(whole);
        whole.Write(bytes);
        ReadOnlySpan<byte> all = whole.GetBuffer().AsSpan(0, (int)whole.Length);
        file.Position = 0;
        file.Write(all[..(all[..HeadBytes].LastIndexOf((byte)'\n') + 1)]);
        file.Write("[eob: the middle of this log is left out]\n"u8);
        var tail = all[^TailBytes..];
        file.Write(tail[(tail[..HeadBytes].IndexOf((byte)'\n') + 1)..]);
        file.SetLength(file.Position);
    }
}
