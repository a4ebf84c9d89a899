namespace ExpensiveOptBench.Results;

/// <summary>The right to write a results folder. The operating system releases it however the process ends.</summary>
internal static class FolderLock
{
    public const string FileName = ".lock";

    public static IDisposable Acquire(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path) && error.GetType() == typeof(IOException))
        {
            throw new ResultsException(
                $"{folder}: in use by another process. Wait for it to end, or choose another folder with --out.",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ResultsException(
                $"{folder}: cannot be written ({error.Message}). Choose another folder with --out.",
                error);
        }
    }
}
