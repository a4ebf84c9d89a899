using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>Compares the entries as they now are with a competition's history, and freezes each that has changed.</summary>
/// <param name="folder">The competition's.</param>
/// <param name="entries">Holds a folder for each team.</param>
/// <param name="baselines">The labels that no team may take.</param>
internal sealed class Intake(CompetitionFolder folder, string entries, IReadOnlyList<string> baselines)
{
    /// <summary>The lines to add to the history. Copies are whole before they are returned.</summary>
    public List<Submission> Take(CompetitionRecord record, DateTime now)
    {
        var (changed, gone, owners) = Compare(record);
        List<Submission> added = [];
        Submission Next(string team) => new(record.History.Count + added.Count + 1, team, now);
        changed.ForEach(team => added.Add(Freeze(Next(team), record, owners)));
        gone.ForEach(team => added.Add(Next(team) with { Withdrawn = true }));
        return added;
    }

    /// <summary>What <see cref="Take"/> would add a line for, in words.</summary>
    public List<string> Changes(CompetitionRecord record)
    {
        var (changed, gone, _) = Compare(record);
        return
        [
            .. changed.Select(team => $"the change to {TeamName.Quoted(team)}"),
            .. gone.Select(team => $"the withdrawal of {TeamName.Quoted(team)}"),
        ];
    }

    private (List<string> Changed, List<string> Gone, Dictionary<string, string> Owners) Compare(CompetitionRecord record)
    {
        // A folder whose name begins with a dot is a tool's, or an upload that is still arriving.
        var teams = new DirectoryInfo(entries).EnumerateDirectories().Select(team => team.Name).Where(name => name[0] != '.')
            .Distinct().Order(StringComparer.Ordinal).ToList();

        // A name stays with the first team that was taken in under it. Among newcomers, the plainest spelling has it.
        var owners = record.History.Where(one => one.Copy is not null).Select(one => one.Team)
            .Concat(teams.Where(team => !team.Any(TeamName.Steers))
                .OrderBy(team => team.Length).ThenBy(team => team.Count(letter => !char.IsAscii(letter))))
            .DistinctBy(TeamName.Key).ToDictionary(TeamName.Key);
        var current = record.Current.ToDictionary(one => one.Team);
        var changed = teams.FindAll(team => !current.TryGetValue(team, out var last) || !IsUnchanged(last, owners));
        return (changed, [.. current.Keys.Except(teams)], owners);
    }

    private string? Objection(string team, Dictionary<string, string> owners)
    {
        var key = TeamName.Key(team);
        return key.Length == 0 || team.Any(TeamName.Steers) ? "The name is blank, or holds a control character."
            : team.Length > Choice.LongestLabel ? $"The name has over {Choice.LongestLabel} characters."
            : baselines.Any(baseline => TeamName.Key(baseline) == key) ? "A baseline has this name, or one that looks like it."
            : owners[key] != team ? $"The name looks like that of the team {TeamName.Quoted(owners[key])}, but is not the same."
            : null;
    }

    private SentFiles FilesOf(string team, Dictionary<string, string> owners) => Objection(team, owners) is { } objection
        ? throw new InputException($"{objection} Rename the team's folder.")
        : new(Path.Combine(entries, team));

    private bool IsUnchanged(Submission last, Dictionary<string, string> owners)
    {
        try
        {
            return FilesOf(last.Team, owners).Hash == last.Hash;
        }
        catch (InputException refusal)
        {
            return last.Copy is null && last.Refusal == refusal.Message;
        }
    }

    private Submission Freeze(Submission submission, CompetitionRecord record, Dictionary<string, string> owners)
    {
        try
        {
            var files = FilesOf(submission.Team, owners);
            var earlier = record.History.FirstOrDefault(one =>
                one.Team == submission.Team && one.Hash == files.Hash && SentFiles.HashOf(folder.CopyOf(one)) == one.Hash);
            var taken = submission with { Copy = earlier?.Copy ?? submission.Number };
            return taken with { Hash = earlier?.Hash ?? files.CopyTo(folder.CopyOf(taken)).Hash };
        }
        catch (Exception refusal) when (refusal is InputException or PathTooLongException)
        {
            return submission with { Refusal = refusal is InputException ? refusal.Message : "A path in the entry is too long." };
        }
    }
}
