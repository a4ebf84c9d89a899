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
        var (teams, current) = (Teams(), record.Current.ToDictionary(one => one.Team));
        List<Submission> added = [];
        Submission Next(string team) => new(record.History.Count + added.Count + 1, team, now);
        foreach (var team in teams.Where(team => !IsUnchanged(team, current.GetValueOrDefault(team))))
        {
            added.Add(Freeze(Next(team), record));
        }

        foreach (var team in current.Keys.Except(teams))
        {
            added.Add(Next(team) with { Withdrawn = true });
        }

        return added;
    }

    /// <summary>The teams that <see cref="Take"/> would add a line for.</summary>
    public List<string> Changed(CompetitionRecord record)
    {
        var (teams, current) = (Teams(), record.Current.ToDictionary(one => one.Team));
        return [.. teams.Where(team => !IsUnchanged(team, current.GetValueOrDefault(team))), .. current.Keys.Except(teams)];
    }

    /// <summary>A folder whose name begins with a dot is a tool's, or an upload that is still arriving.</summary>
    public List<string> Teams() =>
    [
        .. new DirectoryInfo(entries).EnumerateDirectories().Select(team => team.Name).Where(name => name[0] != '.')
            .Distinct().Order(StringComparer.Ordinal),
    ];

    private SentFiles FilesOf(string team) =>
        baselines.Contains(team) ? throw new InputException("A baseline has this name. Give the team's folder another.")
        : team.Length > Choice.LongestLabel
            ? throw new InputException($"The name has over {Choice.LongestLabel} characters. Give the folder a shorter one.")
        : new(Path.Combine(entries, team));

    // A damaged copy must not pass for a new submission, so the recorded hash has the last word.
    private bool IsUnchanged(string team, Submission? last)
    {
        try
        {
            var files = last is null ? null : FilesOf(team);
            return files is not null && files.Hash == last!.Hash
                && (files.IsIn(folder.CopyOf(last)) || SentFiles.HashOf(folder.CopyOf(last)) != last.Hash);
        }
        catch (InputException refusal)
        {
            return last is { Copy: null } && last.Refusal == refusal.Message;
        }
    }

    private Submission Freeze(Submission submission, CompetitionRecord record)
    {
        try
        {
            var files = FilesOf(submission.Team);
            var earlier = record.History.FirstOrDefault(one =>
                one.Team == submission.Team && one.Hash == files.Hash && files.IsIn(folder.CopyOf(one)));
            var taken = submission with { Copy = earlier?.Copy ?? submission.Number };
            return taken with { Hash = earlier?.Hash ?? files.CopyTo(folder.CopyOf(taken)).Hash };
        }
        catch (Exception refusal) when (refusal is InputException or PathTooLongException)
        {
            return submission with { Refusal = refusal is InputException ? refusal.Message : "A path in the entry is too long." };
        }
    }
}
