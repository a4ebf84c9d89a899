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

    private const string VersionKey = "toolVersion";

    private static readonly string[] Verdict = ["state", "public", "private", "teams", "retries"];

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

        // A competition's folder that was restored from a copy does not know of the reveal, but its site does.
        if (Text(published, "state") == Standings.Revealed && Departures(published!, standings).Intersect(Verdict).Any())
        {
            throw new ResultsException(
                $"{path}: the secret has been revealed there with other standings, and those are final. Publish from the "
                + "competition's folder as it was then.");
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
    public List<string> Differences(CompetitionFolder folder)
    {
        if (Published() is not { } published)
        {
            return [$"{DataPath}: is missing or damaged."];
        }

        var standings = Standings.Of(folder, folder.Read());
        var faults = Departures(published, standings).ConvertAll(key => $"{DataPath}: \"{key}\" is not what the results give.");
        if (!File.Exists(PagePath) || File.ReadAllText(PagePath) != new SitePage(standings).Render())
        {
            // Whoever wrote the page also wrote the version, so that can explain a difference but never excuse it.
            var isOther = Version.TryParse(Text(published, VersionKey), out var stated) && $"{stated}" != standings.ToolVersion;
            faults.Add($"{PagePath}: is not the page that the results give."
                + (isOther ? $" If release {stated} made it, as {DataName} says, check it with that release." : ""));
        }

        return faults;
    }

    private static List<string> Departures(JsonObject published, Standings standings)
    {
        var expected = JsonSerializer.SerializeToNode(standings, Json)!.AsObject();
        return
        [
            .. expected.Concat(published).Select(member => member.Key).Distinct()
                .Where(key => key != VersionKey && !JsonNode.DeepEquals(expected[key], published[key])),
        ];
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
