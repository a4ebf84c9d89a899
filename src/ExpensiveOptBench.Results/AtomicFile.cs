using System.Diagnostics;
using System.Text;

namespace ExpensiveOptBench.Results;

/// <summary>A file that appears whole or not at all: it is written under another name, then renamed.</summary>
internal sealed class AtomicFile : IDisposable
{
    // Windows refuses to replace a file that any program has open, and virus scanners and indexers open each new file briefly.
    private static readonly TimeSpan WaitForReaders = TimeSpan.FromSeconds(OperatingSystem.IsWindows() ? 5 : 0);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(50);

    private readonly string path;

    public AtomicFile(string path)
    {
        this.path = path;

        // Unbuffered, so that a full disk is reported by the write that meets it and not again on disposal.
        Stream = new FileStream(path + ".partial", FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
    }

    public FileStream Stream { get; }

    public static void Write(string path, string text)
    {
        using var file = new AtomicFile(path);
        file.Stream.Write(Encoding.UTF8.GetBytes(text));
        file.Commit();
    }

    /// <summary>Renames a finished file over another.</summary>
    /// <exception cref="IOException">It cannot be replaced. The message names it.</exception>
    public static void Replace(string finished, string path) =>
        Replace(path, () => File.Move(finished, path, overwrite: true), WaitForReaders);

    /// <summary>Repeats a rename for as long as it is refused, up to <paramref name="patience"/>.</summary>
    public static void Replace(string path, Action rename, TimeSpan patience)
    {
        for (var began = Stopwatch.GetTimestamp(); ; Thread.Sleep(RetryInterval))
        {
            try
            {
                rename();
                return;
            }
            catch (Exception error) when (error is UnauthorizedAccessException or IOException and not FileNotFoundException)
            {
                if (Stopwatch.GetElapsedTime(began) >= patience)
                {
                    throw new IOException(
                        $"{path}: cannot be replaced ({error.Message.TrimEnd('.')}). Close any program that has it open, "
                            + "check that it may be written, and repeat the command.",
                        error);
                }
            }
        }
    }

    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        Replace(Stream.Name, path);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(Stream.Name);
    }
}
