using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Results.Competitions;

/// <summary>
/// Where a standing competition keeps things. Each submission has an ordinary results folder of its own in each part, so nothing
/// that one team does can touch another's runs.
/// </summary>
internal sealed class CompetitionFolder(string path)
{
    public const string FileName = "competition.json";
    public const string StudyFolder = "study";
    public const string SubmissionsFolder = "submissions";

    public string Path => path;

    public bool Exists => File.Exists(PathTo(FileName));

    public static bool IsFinished(string results) => Manifest.ExistsIn(results) && Manifest.Read(results).Complete;

    /// <summary>What a report ranks when it is given a folder: a competition's latest board, or else the folder itself.</summary>
    public static IEnumerable<string> RankedIn(string given)
    {
        var folder = new CompetitionFolder(given);
        if (!folder.Exists)
        {
            return [given];
        }

        var record = folder.Read();
        var part = folder.Unfinished(record, record.Parts[^1]).Count == 0 ? record.Parts[^1] : record.Parts[0];
        return record.Accepted.Select(one => folder.ResultsOf(part, one)).Where(IsFinished).Prepend(folder.BaselinesOf(part));
    }

    public string PathTo(params string[] names) => System.IO.Path.Combine([path, .. names]);

    public string CopyOf(Submission submission) => PathTo(SubmissionsFolder, NameOf(submission));

    public string BaselinesOf(Part part) => PathTo(part.Name, "baselines");

    public string ResultsOf(Part part, Submission submission) => PathTo(part.Name, NameOf(submission));

    /// <summary>A part's finished results, also of submissions that no longer count. The baselines' have no submission.</summary>
    public List<(string Path, Submission? Submission)> Finished(CompetitionRecord record, Part part) =>
    [
        .. record.History.Where(one => one.Copy is not null).DistinctBy(one => one.Copy)
            .Select(one => (Path: ResultsOf(part, one), (Submission?)one))
            .Prepend((Path: BaselinesOf(part), null))
            .Where(results => IsFinished(results.Path)),
    ];

    /// <summary>The results folders that a part's board is still waiting for.</summary>
    public List<string> Unfinished(CompetitionRecord record, Part part) =>
        [.. record.Accepted.Select(one => ResultsOf(part, one)).Prepend(BaselinesOf(part)).Where(one => !IsFinished(one))];

    /// <exception cref="ResultsException">It is not a competition's folder, or is damaged.</exception>
    public CompetitionRecord Read()
    {
        if (!Exists)
        {
            throw new ResultsException($"{path}: has no {FileName}. Give the folder that `eob competition run` wrote.");
        }

        try
        {
            var record = JsonSerializer.Deserialize<CompetitionRecord>(File.ReadAllText(PathTo(FileName)), Manifest.Json);
            return record is null || record.History.Index().Any(one => one.Item?.Number != one.Index + 1 || one.Item.Team is null)
                ? throw new JsonException("its history is not numbered from 1 without gaps")
                : record.FormatVersion > CompetitionRecord.CurrentFormat
                    ? throw new ResultsException($"{PathTo(FileName)}: a newer release wrote it. Update eob.")
                    : record;
        }
        catch (JsonException error)
        {
            throw new ResultsException($"{PathTo(FileName)}: damaged ({error.Message}). Restore it from a copy.", error);
        }
    }

    public void Write(CompetitionRecord record) =>
        AtomicFile.Write(PathTo(FileName), JsonSerializer.Serialize(record, Manifest.Json) + "\n");

    // A team's name never becomes part of a path.
    private static string NameOf(Submission submission) => submission.Copy!.Value.ToString("D4", CultureInfo.InvariantCulture);
}
