using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Competitions;

namespace ExpensiveOptBench.Reports.Competitions;

/// <summary>The folder of a competition's static site. Only its three files are written, and nothing is deleted.</summary>
internal sealed class Site(string path)
{
    public const string PageName = "index.html";
    public const string DataName = "standings.json";
    public const string AuditFolder = "audit";
    public const string ArchiveName = AuditFolder + ".tar.gz";
    public const string SecretName = "secret.json";

    // The default encoder escapes whatever could pass for markup.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true, NewLine = "\n" };

    public string ArchivePath => Path.Combine(path, ArchiveName);

    private string PagePath => Path.Combine(path, PageName);

    private string DataPath => Path.Combine(path, DataName);

    public static List<string> AuditCommands(CompetitionRecord record) =>
    [
        $"tar -xzf {ArchiveName}",
        Shell.Quote(
            "eob", "competition", "check", $"{AuditFolder}/{record.StudyFile}", AuditFolder,
            "--secret", $"{AuditFolder}/{SecretName}", "--site", ".", "--hash", record.Commitment),
        $"eob verify {AuditFolder}",
    ];

    /// <summary>Makes sure that the folder is new, empty but for hidden files such as <c>.git</c>, or this very site.</summary>
    /// <exception cref="ResultsException">It is not.</exception>
    public void Claim(Standings standings)
    {
        var published = Published();
        var held = Directory.Exists(path) ? Directory.GetFileSystemEntries(path).Select(Path.GetFileName) : [];
        var isTaken = File.Exists(path) || held.Any(name => name![0] != '.' && name != DataName + ".partial");
        if (isTaken && Text(published, "commitment") != standings.Commitment)
        {
            throw new ResultsException(
                $"{path}: holds something else than this competition's site, and is left alone. Choose a new folder with --out.");
        }

        if (Text(published, "state") == Standings.Revealed && standings.State != Standings.Revealed)
        {
            throw new ResultsException(
                $"{path}: the secret has been revealed there. Give --reveal again, or a new folder with --out.");
        }

        // This file marks the folder as the site's, so it comes before any other.
        if (!isTaken)
        {
            Directory.CreateDirectory(path);
            WriteData(standings);
        }
    }

    public void Write(Standings standings)
    {
        WriteData(standings);
        AtomicFile.Write(PagePath, new SitePage(standings).Render());
    }

    /// <summary>How what is published differs from what a competition's folder gives.</summary>
    /// <param name="folder">The competition.</param>
    /// <param name="notChecked">Told what could not be compared.</param>
    public List<string> Differences(CompetitionFolder folder, Action<string> notChecked)
    {
        if (Published() is not { } published)
        {
            return [$"{DataPath}: is missing or damaged."];
        }

        var standings = Standings.Of(folder, folder.Read(), Text(published, "state") == Standings.Revealed);
        List<string> faults =
        [
            .. from member in JsonSerializer.SerializeToNode(standings, Json)!.AsObject()
               where member.Key != "toolVersion" && !JsonNode.DeepEquals(member.Value, published[member.Key])
               select $"{DataPath}: \"{member.Key}\" is not what the results give.",
        ];
        if (Text(published, "toolVersion") != standings.ToolVersion)
        {
            notChecked($"{PagePath} was made by another release, so only {DataName} was compared.");
        }
        else if (!File.Exists(PagePath) || File.ReadAllText(PagePath) != new SitePage(standings).Render())
        {
            faults.Add($"{PagePath}: is not the page that the results give.");
        }

        return faults;
    }

    private static string? Text(JsonObject? published, string key) => published?[key]?.ToString();

    private void WriteData(Standings standings) => AtomicFile.Write(DataPath, JsonSerializer.Serialize(standings, Json) + "\n");

    private JsonObject? Published()
    {
        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return File.Exists(DataPath) ? JsonNode.Parse(File.ReadAllText(DataPath), null, options) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
