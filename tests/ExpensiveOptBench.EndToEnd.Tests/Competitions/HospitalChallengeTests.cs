using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Gives the commands of the example's README, on a smaller study.</summary>
[Long]
public sealed class HospitalChallengeTests : IDisposable
{
    // Worker processes would double the time. The entries have processes of their own all the same.
    private const string Tool = """
        eob() { case "$1 $2" in "competition run" | verify*) "$EOB" "$@" --in-process ;; *) "$EOB" "$@" ;; esac; }

        """;

    private readonly Cup cup = new();
    private readonly Scratch auditor = new();

    public void Dispose()
    {
        cup.Dispose();
        auditor.Dispose();
    }

    [Fact]
    public void It_goes_from_commitment_to_reveal_and_a_third_party_finds_only_what_was_altered()
    {
        Cup.RequireSandbox();
        Prerequisite.Program("python3");
        var steps = Prepare();
        Shell(steps.Dequeue());

        Shell(steps.Dequeue());
        ExpectBoard("public", "0001", "0002", "0003");
        Assert.Equal(("unfinished", 0), Cup.Board(cup.Standings, "public")[^1]);

        var running = Shell(steps.Dequeue()).Errors.Split('\n')
            .Where(line => line.Contains("Running") || line.Contains("Anchors"));
        Assert.Equal(["Running \"stepping\" on the public part."], running);
        ExpectBoard("public", "0001", "0004", "0003");
        Assert.Equal(["scored", "scored"], Cup.History(cup.Standings, "stepping"));

        Assert.DoesNotContain("Running", Shell(steps.Dequeue()).Errors);
        ExpectBoard("public", "0004", "0003");
        Assert.Equal(["scored", "withdrawn"], Cup.History(cup.Standings, "sampling"));
        Assert.False(Directory.Exists(cup.Scratch.PathTo("private/cup/private")));

        Shell(steps.Dequeue());
        ExpectBoard("private", "0004", "0003");

        Shell(steps.Dequeue());
        Cup.Copy(cup.Scratch.PathTo("site"), auditor.PathTo("site"));
        File.Copy(cup.Scratch.PathTo("hash.txt"), auditor.PathTo("hash.txt"));
        Directory.Delete(cup.Scratch.PathTo("private"), recursive: true);
        var audit = steps.Dequeue();
        Assert.Equal(2, Regex.Count(Shell(audit, auditor).Output, "No fault was found"));
        FindAlterations("cd site\n" + audit.Split('\n').Single(line => line.Contains("check")) + " --trust-anchors");
    }

    private static JsonElement Json(string path) => JsonElement.Parse(File.ReadAllText(path));

    // From the stored values and anchors, by the formula of docs/scoring.md.
    private static IEnumerable<(string Name, double Score)> Scores(string results)
    {
        var anchors = Json(Path.Combine(results, "manifest.json")).GetProperty("problems").EnumerateArray()
            .Select(problem => (Label: problem.GetProperty("label"), Ends: problem.GetProperty("anchors")))
            .Select(one =>
                $"('{one.Label}', {one.Ends.GetProperty("baseline")}::double, {one.Ends.GetProperty("best")}::double)");
        return Tables.Query(results, $"""
            select optimiser, round(avg(greatest(0, coalesce(100 * (baseline - value) / (baseline - best), 0))), 1)
            from runs join (values {string.Join(", ", anchors)}) anchors(problem, baseline, best) using (problem)
            group by optimiser
            """).Select(row => row.Split('|')).Select(row => (row[0], double.Parse(row[1], CultureInfo.InvariantCulture)));
    }

    private Queue<string> Prepare()
    {
        Cup.Copy(Repository.PathTo("examples/hospital-challenge"), cup.Scratch.Folder);
        var study = File.ReadAllText(cup.Scratch.PathTo("challenge.json"))
            .Replace("\"repeats\": 5", "\"repeats\": 1").Replace("\"budget\": 200", "\"budget\": 12")
            .Replace("\"checkpoints\": 1", "\"checkpoints\": 1, \"replications\": 3, \"finalReplications\": 3");
        Cup.SecretFor(cup.Scratch.Write("challenge.json", study), 30, privateInstances: 2)
            .Write(cup.Scratch.PathTo("private/secret.json"));
        var blocks = Regex.Matches(File.ReadAllText(cup.Scratch.PathTo("README.md")), "```sh\n(.*?)```", RegexOptions.Singleline);
        return new(blocks.Select(block => block.Groups[1].Value));
    }

    private Finished Shell(string commands, Scratch? place = null, int code = 0) => new Started(
        "sh", ["-ec", Tool + commands], (place ?? cup.Scratch).Folder, new Dictionary<string, string> { ["EOB"] = Eob.Program })
        .Wait().Expect(code);

    private void ExpectBoard(string part, params string[] submissions)
    {
        var expected = submissions.Append("baselines")
            .SelectMany(name => Scores(cup.Scratch.PathTo($"private/cup/{part}/{name}")));
        var board = Cup.Board(cup.Standings, part);
        Assert.Equal(expected.Order(), board.Order());
        Assert.Equal(board.OrderByDescending(line => line.Score), board);

        var manifest = Json(cup.Scratch.PathTo($"private/cup/{part}/baselines/manifest.json"));
        string[] hidden =
        [
            manifest.GetProperty("seed").ToString(),
            .. manifest.GetProperty("problems").EnumerateArray().Select(problem => problem.GetProperty("instance").ToString()),
            Json(cup.Scratch.PathTo("private/secret.json")).GetProperty("key").ToString(),
            cup.Scratch.Folder, "challenge.json", "tuned-points", "gammaShape",
        ];
        var files = Directory.GetFileSystemEntries(cup.Scratch.PathTo("site"));
        Assert.Equal(["index.html", "standings.json"], files.Select(Path.GetFileName).Order());
        Assert.All(files.Select(File.ReadAllText), text => Assert.DoesNotContain(hidden, text.Contains));
    }

    private void FindAlterations(string check)
    {
        const string Verify = "eob verify site/audit --sample 0";
        var seed = Json(auditor.PathTo("site/audit/private/0004/manifest.json")).GetProperty("seed").ToString();
        (string File, string Old, string New, string Command, string Fault)[] alterations =
        [
            ("standings.json", "\"rank\": 1", "\"rank\": 2", check, "is not what the results give"),
            ("audit/secret.json", "\"privateInstances\": 2", "\"privateInstances\": 1", check, "not what was committed to"),
            ("audit/private/0004/manifest.json", seed, "7", check, "seed is 7"),
            ("audit/submissions/0004/second_try.py", "0.3", "0.4", check, "is not submission 4"),
            ("audit/submissions/0004/second_try.py", "0.3", "0.4", Verify, "private/0004"),
        ];
        foreach (var (file, old, altered, command, fault) in alterations)
        {
            var text = File.ReadAllText(auditor.PathTo($"site/{file}"));
            auditor.Write($"site/{file}", text.Replace(old, altered));
            Assert.Matches($"FAULT .*{fault}", Shell(command, auditor, code: 1).Output);
            auditor.Write($"site/{file}", text);
        }

        // Tables that agree with each other, but are another team's.
        Shell("cp site/audit/private/0003/*.parquet site/audit/private/0004", auditor);
        Assert.Matches("FAULT .*private/0004", Shell(Verify, auditor, code: 1).Output);
    }
}
