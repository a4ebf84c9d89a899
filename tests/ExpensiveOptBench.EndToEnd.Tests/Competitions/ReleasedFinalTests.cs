using System.Globalization;
using System.Text.Json.Nodes;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Each fixture was committed, drawn up, run and scored by the release whose commit names it.</summary>
[Long]
public sealed class ReleasedFinalTests : IDisposable
{
    private readonly Cup cup = new();

    public void Dispose() => cup.Dispose();

    [Theory]
    [InlineData("b55d43f")]
    [InlineData("d074370")]
    public void A_released_commitment_keeps_its_hash_its_final_and_its_scores(string release)
    {
        Cup.Copy(Repository.PathTo($"tests/ExpensiveOptBench.EndToEnd.Tests/Fixtures/finals/{release}"), cup.Scratch.Folder);
        Directory.CreateDirectory(cup.Scratch.PathTo("entries"));
        var (hash, released) = (Read("hash.txt").Trim(), JsonNode.Parse(Read("cup-final.json"))!.AsObject());
        Assert.Equal(hash, Step("commit").Output.Trim());
        Step("check", "final", "--hash", hash);

        File.Delete(cup.Scratch.PathTo("cup-final.json"));
        Step("final", "--entries", "entries");
        released["confidential"] = true;
        Assert.True(JsonNode.DeepEquals(released, JsonNode.Parse(Read("cup-final.json"))), Read("cup-final.json"));

        var resumed = Eob.Run(cup.Scratch, "run", "cup-final.json", "--out", "final", "--in-process").Expect(0);
        Assert.Contains("are already in final", resumed.Errors);
        var reports = resumed.Output + resumed.Errors + Read("final/report.html") + Read("final/leaderboard.md");
        Assert.All(
            [released["seed"]!.ToString(), released["problems"]![0]!["instance"]!.ToString()],
            hidden => Assert.DoesNotContain(hidden, reports));

        // As a standing competition it has that one final, which decides.
        cup.Run("--close").Expect(0);
        cup.Publish().Expect(0);
        var score = Math.Round(double.Parse(Read("score.txt"), CultureInfo.InvariantCulture), 1);
        Assert.Equal([("random", score)], Cup.Board(cup.Standings, "public"));
        Step("check", "out", "--hash", hash, "--site", "site");
    }

    private string Read(string name) => File.ReadAllText(cup.Scratch.PathTo(name));

    private Finished Step(string step, params string[] more) =>
        Eob.Run(cup.Scratch, ["competition", step, "cup.json", .. more, "--secret", "secret.json"]).Expect(0);
}
