using System.Text;

namespace ExpensiveOptBench.Results;

/// <summary>A file that appears whole or not at all: it is written under another name, then renamed.</summary>
internal sealed class AtomicFile : IDisposable
{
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
    public static void Replace(string finished, string path) => File.Move(finished, path, overwrite: true);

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
