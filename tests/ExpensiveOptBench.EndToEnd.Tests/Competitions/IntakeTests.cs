using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class IntakeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_any_changes_the_history_has_a_line_for_each_and_every_copy_holds_what_was_sent(int seed)
    {
        var (random, folder) = (new RandomStream((ulong)seed), new CompetitionFolder(scratch.PathTo("out")));
        var intake = new Intake(folder, Directory.CreateDirectory(scratch.PathTo("entries")).FullName, []);
        var record = new CompetitionRecord { Name = "", Commitment = "", AnchorEvaluations = 1, StudyFile = "" };
        Dictionary<string, string?> now = [];
        List<(string Team, string? Text)> expected = [];
        for (var step = 0; step < 30; step++)
        {
            var team = $"team {(int)(3 * random.NextDouble())}";
            var text = (int)(4 * random.NextDouble()) is > 0 and var version ? $"version {version}" : null;
            scratch.Write($"entries/{team}/deep/code", text ?? "");
            scratch.Write($"entries/{team}/__pycache__/litter", $"{step}");
            if (text is null)
            {
                Directory.Delete(scratch.PathTo($"entries/{team}"), recursive: true);
            }

            expected.AddRange(text == now.GetValueOrDefault(team) ? [] : [(team, text)]);
            now[team] = text;
            record = record with { History = [.. record.History, .. intake.Take(record, DateTime.UnixEpoch)] };
        }

        string? Sent(Submission one) => one.Withdrawn ? null : File.ReadAllText(Path.Combine(folder.CopyOf(one), "deep", "code"));
        Assert.Equal(expected, record.History.Select(one => (one.Team, Sent(one))));
        Assert.Equal(
            expected.Where(one => one.Text is not null).Distinct().Count(),
            Directory.GetDirectories(folder.PathTo("submissions")).Length);
    }
}
