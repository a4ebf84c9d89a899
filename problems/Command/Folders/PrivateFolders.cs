using System.Globalization;

namespace ExpensiveOptBench.Problems.Command;

/// <summary>
/// Makes, keeps and removes replications' folders. They lie beside the study, where a launcher's other machines see them too.
/// </summary>
internal sealed class PrivateFolders(KeptFolders keep, ProblemContext context, EvaluationCounter counter, Lazy<LockFolder> locks)
{
    public const string Name = "eob-work";

    private const string Running = "running", Failed = "failed", Done = "done";
    private const int MostFailed = 100;
    private const int KeptWithoutWarning = 1000;
    private const int KeptBetweenCounts = 100;

    private string? root;
    private int kept;

    private string Root => root ??= Open();

    public PrivateFolder Create(CancellationToken cancellation)
    {
        while (true)
        {
            // The count starts again if its file is deleted, so a number may be in use.
            var number = counter.Next(cancellation);
            if (!Directory.Exists(PathTo(Failed, number)) && !Directory.Exists(PathTo(Done, number))
                && PrivateFolder.TryCreate(Path.Combine(Root, Running), number) is { } folder)
            {
                return folder;
            }
        }
    }

    /// <summary>Where the folder is kept; null if it is not.</summary>
    public string? Close(PrivateFolder folder, bool failed, bool isLastTry)
    {
        if (keep == KeptFolders.All || (keep == KeptFolders.Failed && failed && isLastTry))
        {
            return Keep(folder, PathTo(failed ? Failed : Done, folder.Number));
        }

        if (!PrivateFolder.TryRemove(folder.Path))
        {
            context.Supervisor.Warn(
                $"not all folders in {Path.Combine(Root, Running)} can be removed. Delete them when the study has ended.");
        }

        return null;
    }

    private static IEnumerable<string> NewestFirst(string parent) =>
        from folder in Directory.GetDirectories(parent)
        where Path.GetFileName(folder).All(char.IsAsciiDigit)
        orderby Directory.GetLastWriteTimeUtc(folder) descending
        select folder;

    private string PathTo(string shelf, long number) => Path.Combine(Root, shelf, number.ToString(CultureInfo.InvariantCulture));

    private string Open()
    {
        var folder = Path.GetFullPath(Path.Combine(context.Folder, Name));
        try
        {
            LockFolder.CreateUntracked(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            folder = locks.Value.PathTo(Name);
            context.Supervisor.Warn($"{context.Folder} cannot be written, so the program's folders are in {folder}.");
        }

        PrivateFolder.RemoveAbandoned(Path.Combine(folder, Running));
        return folder;
    }

    private string Keep(PrivateFolder folder, string target)
    {
        var shelf = Path.GetDirectoryName(target)!;
        try
        {
            Directory.CreateDirectory(shelf);
            Directory.Move(folder.Path, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return folder.Path;
        }

        if (keep == KeptFolders.Failed && NewestFirst(shelf).Except([target]).Skip(MostFailed - 1).ToList() is [_, ..] oldest)
        {
            oldest.ForEach(path => PrivateFolder.TryRemove(path));
            context.Supervisor.Warn(
                $"only the newest {MostFailed} folders stay in {shelf}. To keep every folder, add \"keep\": \"all\".");
        }
        else if (keep == KeptFolders.All && kept++ % KeptBetweenCounts == 0
            && Directory.EnumerateDirectories(shelf).Skip(KeptWithoutWarning).Any())
        {
            context.Supervisor.Warn(
                $"{shelf} holds over {KeptWithoutWarning} folders, because of \"keep\": \"all\". You may delete any of them.");
        }

        return target;
    }
}
