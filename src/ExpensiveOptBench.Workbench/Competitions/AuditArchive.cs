using System.Formats.Tar;
using System.IO.Compression;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>
/// All that an audit needs, as one file. A web server lists no folders and keeps no file modes, and it would serve a team's own
/// pages as if they were the site's.
/// </summary>
internal sealed class AuditArchive
{
    // Where a user's simulator keeps its locks, beside the study.
    private const string WorkingFolder = ".eob";

    private readonly CompetitionFolder folder;
    private readonly CompetitionRecord record;
    private readonly string secretPath;

    /// <exception cref="InputException">It is too early to reveal, or the secret is another one.</exception>
    public AuditArchive(CompetitionFolder folder, CompetitionRecord record, string secretPath)
    {
        (this.folder, this.record, this.secretPath) = (folder, record, secretPath);
        if (Secret.Read(secretPath).Hash != record.Commitment)
        {
            throw new InputException($"{secretPath}: is not the secret of {folder.Path}. Give the one that it was run with.");
        }

        if (record.Closed is null || record.Parts.Any(part => folder.Unfinished(record, part).Count > 0))
        {
            throw new InputException(
                $"{folder.Path}: {(record.Closed is null ? "entries are still open" : "some runs are unfinished")}, so "
                + "nothing is revealed. Let `eob competition run --close` finish first.");
        }
    }

    /// <param name="path">The file.</param>
    /// <param name="top">The folder that it unpacks into.</param>
    /// <param name="secretName">The secret's name in that folder.</param>
    public void Write(string path, string top, string secretName)
    {
        using var file = new AtomicFile(path);
        using (var zipped = new GZipStream(file.Stream, CompressionLevel.Fastest, leaveOpen: true))
        {
            using var archive = new TarWriter(zipped);
            Add(archive, secretPath, $"{top}/{secretName}");
            foreach (var source in Sources())
            {
                Add(archive, source, $"{top}/{Path.GetRelativePath(folder.Path, source).Replace('\\', '/')}");
            }
        }

        file.Commit();
    }

    // Unlike WriteEntry(path), this stores neither the organiser's account nor a link.
    private static void Add(TarWriter archive, string source, string name)
    {
        using var content = File.OpenRead(source);
        var entry = new PaxTarEntry(TarEntryType.RegularFile, name)
        {
            DataStream = content,
            ModificationTime = File.GetLastWriteTimeUtc(source),
        };
        entry.Mode |= OperatingSystem.IsWindows() ? 0 : File.GetUnixFileMode(source) & SentFiles.Executable;
        archive.WriteEntry(entry);
    }

    // Journals and logs stay behind: an audit makes the runs again.
    private IEnumerable<string> Sources() =>
    [
        folder.PathTo(CompetitionFolder.FileName),
        .. FolderHash.Files(folder.PathTo(CompetitionFolder.StudyFolder))
            .Where(file => !Path.GetRelativePath(folder.Path, file).Split('/', '\\').Contains(WorkingFolder))
            .Order(StringComparer.Ordinal),
        .. record.History.Where(one => one.Copy == one.Number).Select(folder.CopyOf).SelectMany(FolderHash.Files)
            .Order(StringComparer.Ordinal),
        .. from part in record.Parts
           from results in folder.Finished(record, part)
           from name in Schemas.FileNames.Concat(StoredHistory.FileNames).Append(Manifest.FileName)
           where File.Exists(Path.Combine(results.Path, name))
           select Path.Combine(results.Path, name),
    ];
}
