using System.Text.Json;
using System.Xml.Linq;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class StandingCompetitionTests : IDisposable
{
    private const string Study = """
        { "repeats": 2, "budget": 3, "assessment": { "checkpoints": 1, "finalReplications": 50 },
          "problems": [{ "use": "continuous-inventory", "scale": "log" }], "optimisers": ["random"] }
        """;

    private readonly Cup cup = new();

    public void Dispose() => cup.Dispose();

    // On the log scale a report takes its resolution from the noise of the whole field, so its score does move.
    [Fact]
    public void No_score_moves_with_the_field_even_on_the_log_scale_and_after_the_close_entries_are_frozen()
    {
        Begin().Enter("steady", "0.3, 0.5");
        var before = Update();

        string[] noisy = ["noisy", "noisier", "noisiest"];
        Array.ForEach(noisy, team => cup.Enter(team, "1, 1"));
        Assert.Equal(before, Update().Where(line => !noisy.Contains(line.Name)));
        var pooled = Eob.Run(cup.Scratch, "report", "out", "--format", "json").Expect(0).Json.GetProperty("optimisers")
            .EnumerateArray().Single(row => row.GetProperty("optimiser").GetString() == "steady").GetProperty("score");
        Assert.NotEqual(before.Single(line => line.Name == "steady").Score, pooled.GetDouble(), tolerance: 0.1);

        Array.ForEach(noisy, team => Directory.Delete(cup.Scratch.PathTo($"entries/{team}"), recursive: true));
        Assert.Contains("entries are still open", cup.Publish("site", "--reveal", "--secret", "secret.json").Expect(2).Errors);
        cup.Run().Expect(0);
        Directory.Move(cup.Scratch.PathTo("entries/steady"), cup.Scratch.PathTo("steady"));
        Assert.Contains("the withdrawal of \"steady\"", cup.Run("--close").Expect(2).Errors);
        Directory.Move(cup.Scratch.PathTo("steady"), cup.Scratch.PathTo("entries/steady"));
        cup.Enter("unseen", "0.3, 0.5");
        Assert.Contains("the change to \"unseen\"", cup.Run("--close").Expect(2).Errors);
        Directory.Delete(cup.Scratch.PathTo("entries/unseen"), recursive: true);
        Assert.Contains("The field is \"steady\".", cup.Run("--close").Expect(0).Errors);
        cup.Enter("steady", "0.9, 0.9");
        cup.Enter("late", "0.3, 0.5");
        var late = cup.Run().Expect(0).Errors;
        cup.Publish().Expect(0);

        Assert.All(["steady", "late"], team => Assert.Contains($"the change to \"{team}\" is ignored", late));
        Assert.DoesNotContain("Running", late);
        Assert.Equal(before, Cup.Board(cup.Standings, "public"));
        Assert.Equal(["random", "steady"], Cup.Board(cup.Standings, "private").Select(line => line.Name).Order());
    }

    [Fact]
    public void Malformed_entries_stop_no_one_and_pass_nothing_to_the_site_where_names_stay_text()
    {
        const string Name = "<img src=x onerror=alert(1)> & \"{{title}}\"";
        Begin().Enter(Name, "0.3, 0.5");
        cup.Enter("chatty", "0.3, 0.5", first: "echo SMUGGLED >&2; exit 3");
        cup.Enter("random", "0.3, 0.5");
        cup.Enter("linked", "0.3, 0.5");
        File.CreateSymbolicLink(cup.Scratch.PathTo("entries/linked/SMUGGLED"), cup.Scratch.PathTo("secret.json"));
        cup.Scratch.Write("entries/garbled/entry.json", "{ SMUGGLED");
        cup.Scratch.Write("entries/damaged/SMUGGLED.dll", "no library");
        new Started("mkfifo", ["entries/damaged/pipe"], cup.Scratch.Folder).Wait().Expect(0);
        Directory.CreateDirectory(cup.Scratch.PathTo("entries/empty"));

        var board = Update();

        Assert.True(board.Single(line => line.Name == Name).Score > 0);
        Assert.All(["chatty", "garbled", "damaged"], team => Assert.Contains((team, 0.0), board));
        Assert.All(["random", "linked", "empty"], team => Assert.Equal(["refused"], Cup.History(cup.Standings, team)));
        var page = File.ReadAllText(cup.Scratch.PathTo("site/index.html"));
        Assert.DoesNotContain("SMUGGLED", page + cup.Standings);
        var main = XElement.Parse($"<main>{page.Split("<main>")[1].Split("</body>")[0]}");
        Assert.Equal(2, main.Descendants("bdi").Count(name => name.Value == Name));
        Assert.Empty(main.Descendants("img"));
        Assert.DoesNotContain("Submission ", cup.Run().Expect(0).Errors);
    }

    [Fact]
    public void A_killed_update_goes_on_with_the_frozen_copy_and_gives_the_scores_of_an_unbroken_one()
    {
        // Without the sandbox an entry can wait at a gate outside its folder.
        Processes.RequireLinux();
        cup.Commit(Study.Replace("\"repeats\"", "\"sandbox\": \"off\", \"repeats\""));
        var (waiting, gate) = (cup.Scratch.PathTo("waiting"), cup.Scratch.PathTo("gate"));
        cup.Enter("a", "0.3, 0.5");
        cup.Enter("b", "0.3, 0.5", first: $"touch '{waiting}'; until [ -e '{gate}' ]; do sleep 0.05; done");
        var started = cup.Start();
        Processes.Await(() => File.Exists(waiting), "the second entry to start");
        started.Process.Kill(entireProcessTree: true);
        started.Wait();
        cup.Publish().Expect(0);
        Assert.Equal(["waiting"], Cup.History(cup.Standings, "b"));

        File.WriteAllText(gate, "");
        var resumed = cup.Run().Expect(0).Errors;
        cup.Publish().Expect(0);

        Assert.Equal(["Running \"b\" on the public part."], resumed.Split('\n').Where(line => line.Contains("Running")));
        Assert.DoesNotContain("Anchors", resumed);
        var scores = Cup.Board(cup.Standings, "public").ToDictionary();
        Assert.Equal(scores["a"], scores["b"]);
        Assert.Equal(0, cup.Standings.GetProperty("retries").GetArrayLength());
        Assert.Equal(JsonValueKind.False, cup.Standings.GetProperty("rules").GetProperty("sandboxed").ValueKind);
    }

    [Fact]
    public void Folders_that_hold_something_else_are_left_alone()
    {
        cup.Commit(Study);
        var (notes, page) = (cup.Scratch.Write("out/notes.txt", "mine"), cup.Scratch.Write("blog/index.html", "mine"));
        Assert.Contains("holds something else", cup.Run().Expect(2).Errors);
        Assert.Equal([notes], Directory.GetFileSystemEntries(cup.Scratch.PathTo("out")));
        File.Delete(notes);
        cup.Run().Expect(0);

        Assert.All(["blog", "out/site", "."], site => cup.Publish(site).Expect(2));
        Assert.Equal([page], Directory.GetFileSystemEntries(cup.Scratch.PathTo("blog")));
        Assert.Equal("mine", File.ReadAllText(page));
        cup.Publish().Expect(0);
        var added = cup.Scratch.Write("site/CNAME", "mine");
        cup.Publish().Expect(0);
        Assert.True(File.Exists(added));

        cup.Scratch.Write("cup.json", Study.Replace("\"repeats\"", "\"pluginPaths\": [\".\"], \"repeats\""));
        Assert.Contains("entries would be loaded outside the sandbox", cup.Run().Expect(2).Errors);
    }

    [Fact]
    public void The_entries_of_a_kit_pass_its_check_and_one_that_needs_a_file_from_outside_does_not()
    {
        Begin();
        Prerequisite.Program("python3");
        Eob.Run(cup.Scratch, "competition", "kit", "cup.json", "--out", "kit").Expect(0);
        Assert.Contains("eob competition try practice/cup.json python", File.ReadAllText(cup.Scratch.PathTo("kit/README.md")));
        new Started("dotnet", ["build", "kit/csharp", "--disable-build-servers"], cup.Scratch.Folder).Wait().Expect(0);
        Finished Try(string entry) =>
            Eob.Run(cup.Scratch, "competition", "try", "kit/practice/cup.json", entry, "--workers", "1");

        Assert.All(["kit/python", "kit/csharp/bin"], entry => Assert.Contains("ready to send", Try(entry).Expect(0).Output));

        cup.Enter("needy", "0.3, 0.5", first: $"cat '{cup.Scratch.PathTo("cup.json")}' >&2 || exit 1");
        Assert.Contains("No such file", Try("entries/needy").Expect(1).Output);
    }

    private Cup Begin()
    {
        Cup.RequireSandbox();
        return cup.Commit(Study);
    }

    private List<(string Name, double Score)> Update()
    {
        cup.Run().Expect(0);
        cup.Publish().Expect(0);
        return Cup.Board(cup.Standings, "public");
    }
}
