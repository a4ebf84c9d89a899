using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Results.Competitions;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class IntakeTests : IDisposable
{
    private static readonly CompetitionRecord Empty = new() { Name = "", Commitment = "", AnchorEvaluations = 1, StudyFile = "" };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, Long]
    [InlineData("random ", "A baseline")]
    [InlineData("RANDOM", "A baseline")]
    [InlineData("Alpha ", "looks like that of the team \"Alpha\"")]
    [InlineData("Al\u200Dpha", "looks like that of the team \"Alpha\"")]
    [InlineData("\u0410lph\u0430", "looks like that of the team \"Alpha\"")]
    [InlineData("\uFF21lpha", "looks like that of the team \"Alpha\"")]
    [InlineData("E\u0301quipe du\u00A0Nord", "looks like that of the team \"\u00C9quipe du Nord\"")]
    [InlineData("\u202EahplA", "control character")]
    [InlineData("two\nlines", "control character")]
    [InlineData("\u3164", "blank")]
    [InlineData("Equipe du Nord", null)]
    [InlineData("Alpha 2", null)]
    public void A_name_that_passes_for_another_is_refused_once(string name, string? refusal)
    {
        Processes.RequireLinux();
        var (record, intake) = (Empty, new Intake(new(scratch.PathTo("out")), scratch.PathTo("entries"), ["random"]));
        Array.ForEach(["Alpha", "\u00C9quipe du Nord", name], team => scratch.Write($"entries/{team}/code", "x"));

        record = record with { History = intake.Take(record, DateTime.UnixEpoch) };

        Assert.Equal(refusal is null ? [] : [name], record.History.Where(one => one.Copy is null).Select(one => one.Team));
        Assert.Contains(refusal ?? "none", record.History.Single(one => one.Team == name).Refusal ?? "none");
        Assert.Empty(intake.Changes(record));
    }

    [Fact]
    public void A_name_stays_with_the_team_that_had_it_first_even_after_it_has_withdrawn()
    {
        var intake = new Intake(new(scratch.PathTo("out")), scratch.PathTo("entries"), []);
        scratch.Write("entries/a  b/code", "x");
        var record = Empty with { History = intake.Take(Empty, DateTime.UnixEpoch) };
        Directory.Move(scratch.PathTo("entries/a  b"), scratch.PathTo("entries/a b"));

        Assert.Contains("\"a  b\"", intake.Take(record, DateTime.UnixEpoch).Single(one => one.Team == "a b").Refusal);
    }

    [Fact]
    public void A_name_is_quoted_on_one_line_and_in_its_own_order() =>
        Assert.Equal("\"a\\u000ab\\u202ec\\u2028\u00E9\"", TeamName.Quoted("a\nb\u202Ec\u2028\u00E9"));

    [Fact, Long]
    public void The_hash_covers_the_execute_bit_and_a_copy_keeps_it()
    {
        Processes.RequireLinux();
        scratch.Write("team/run", "x");
        var before = SentFiles.HashOf(scratch.PathTo("team"));
        new Started("chmod", ["u+x", "team/run"], scratch.Folder).Wait().Expect(0);
        var after = new SentFiles(scratch.PathTo("team"));

        Assert.NotEqual(before, after.Hash);
        Assert.Equal(after.Hash, after.CopyTo(scratch.PathTo("copy")).Hash);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_any_changes_the_history_has_a_line_for_each_and_every_copy_holds_what_was_sent(int seed)
    {
        var (random, folder) = (new RandomStream((ulong)seed), new CompetitionFolder(scratch.PathTo("out")));
        var intake = new Intake(folder, Directory.CreateDirectory(scratch.PathTo("entries")).FullName, []);
        var record = Empty;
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
