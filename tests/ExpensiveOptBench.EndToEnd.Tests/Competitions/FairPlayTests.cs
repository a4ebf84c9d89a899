namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>What teams and auditors must be able to rely on, whatever the organiser or another team does.</summary>
[Long]
public sealed class FairPlayTests : IDisposable
{
    private const string Study = """
        { "repeats": 2, "budget": 2, "assessment": { "checkpoints": 1 }, "problems": ["branin"], "optimisers": ["random"] }
        """;

    private const string Unseeded = "own=$(od -An -N4 -tu4 /dev/urandom | tr -d ' ')";

    private static readonly string[] Reveal = ["--reveal", "--secret", "secret.json"];

    private readonly Cup cup = new();

    public void Dispose() => cup.Dispose();

    [Fact]
    public void A_broken_entry_has_no_rank_a_retry_is_announced_and_after_the_reveal_nothing_changes_unnoticed()
    {
        Cup.RequireSandbox();
        cup.Commit(Study).Enter("broken", "0.5, 0.2", first: "exit 3");
        cup.Run().Expect(0);
        cup.Run("--close", "--retry-failed").Expect(0);
        Cup.Copy(cup.Scratch.PathTo("out"), cup.Scratch.PathTo("backup"));
        cup.Publish("site", Reveal).Expect(0);

        var board = cup.Standings.GetProperty("private");
        Assert.Equal(["1", ""], board.EnumerateArray().Select(line => $"{line.GetProperty("rank")}"));
        Assert.Equal("broken", board[1].GetProperty("name").GetString());
        Assert.False(board[0].GetProperty("tied").GetBoolean());
        var page = Read("site/index.html");
        Assert.Contains("the failed runs of submission 1 on the public part made again", page);
        Assert.Contains("standings are final", cup.Run("--retry-failed").Expect(2).Errors);
        Assert.Contains("has been revealed", cup.Publish("elsewhere").Expect(2).Errors);

        var (hash, version) = (cup.Standings.GetProperty("commitment"), cup.Standings.GetProperty("toolVersion"));
        var check = $"competition check cup.json out --secret secret.json --site site --hash {hash}";
        Assert.Matches("ok +The anchors match", Command(check).Expect(0).Output);
        cup.Scratch.Write("site/standings.json", Read("site/standings.json").Replace($"\"{version}\"", "\"0.0.1\""));
        cup.Scratch.Write("site/index.html", page.Replace(">0.0<", ">99.0<"));
        Assert.Matches("FAULT .*index.html: is not the page.*release 0.0.1", Command(check).Expect(1).Output);

        Directory.Delete(cup.Scratch.PathTo("out"), recursive: true);
        Directory.Move(cup.Scratch.PathTo("backup"), cup.Scratch.PathTo("out"));
        cup.Run("--retry-failed").Expect(0);
        Assert.Contains("those are final", cup.Publish("site", Reveal).Expect(2).Errors);
    }

    [Fact]
    public void An_entry_with_randomness_of_its_own_fails_its_check_and_an_audit_tells_it_from_a_forgery()
    {
        Cup.RequireSandbox();
        cup.Commit(Study).Enter("erratic", "0.'$own', 0.2", first: Unseeded);
        var tried = Command("competition try cup.json entries/erratic --workers 1").Expect(1);
        Assert.Contains("does not repeat itself", tried.Output);
        cup.Run().Expect(0);

        var audit = Command("verify out/public/0001 --in-process").Expect(0).Output;
        Assert.Matches("not checked .*\"erratic\" does not repeat itself", audit);
        Assert.Contains("had their recommendations assessed again, with the same values", audit);

        // Runs that agree with each other and with their manifest, but that another program made.
        var runtime = OfferRuntime("echo 0.5");
        cup.Enter("steady", "'$(place)', 0.2");
        cup.Run().Expect(0);
        File.WriteAllText(runtime, "#!/bin/sh\necho 0.6");
        Assert.Matches("FAULT .*running it again gives", Command("verify out/public/0002 --in-process").Expect(1).Output);
    }

    [Fact]
    public void Teams_and_auditors_name_their_own_copy_of_a_runtime_and_no_runtime_may_hold_the_secret()
    {
        Cup.RequireSandbox();
        cup.Commit(Study).Enter("team", "'$(place)', 0.2", first: "place >&2 || exit 1");
        OfferRuntime("echo 0.5");
        File.Copy(cup.Scratch.PathTo("secret.json"), cup.Scratch.PathTo("tools/secret.json"));
        var exposed = Command("competition run cup.json --secret tools/secret.json --entries entries --out out");
        Assert.Matches("secret.json lies in .* could read it", exposed.Expect(2).Errors);
        cup.Run().Expect(0);
        cup.Publish().Expect(0);
        Assert.Contains("runtimes are not copied", Command("competition kit cup.json --out kit").Expect(0).Errors);
        Directory.Move(cup.Scratch.PathTo("tools"), cup.Scratch.PathTo("mine"));

        Assert.Contains("organiser's runtime tools.", Read("site/index.html"));
        Assert.DoesNotContain(cup.Scratch.Folder, Read("site/index.html") + cup.Standings);
        Command("verify out --in-process --sample 0").Expect(0);
        Assert.Matches("manifest.json: .*tools.* --runtime", Command("verify out/public/0001 --in-process").Expect(2).Errors);
        Assert.Contains("4 of 4 runs", Command("verify out/public/0001 --in-process --runtime mine").Expect(0).Output);
        const string Try = "competition try kit/practice/cup.json entries/team --workers 1";
        Assert.Matches("tools, which this machine lacks.* --runtime", Command(Try).Expect(1).Errors);
        Command($"{Try} --runtime mine").Expect(0);
    }

    [Fact]
    public void The_organiser_is_warned_of_too_few_runs_and_of_a_final_without_a_sandbox()
    {
        cup.Commit(Study);
        const string Commit = "competition commit cup.json --secret";
        Assert.Contains("separate hardly anyone", Command($"{Commit} few.json --private-instances 1").Expect(0).Errors);
        Assert.DoesNotContain("separate", Command($"{Commit} enough.json").Expect(0).Errors);
        var final = Command("competition final cup.json --secret secret.json --entries entries").Expect(0);
        Assert.Matches("no sandbox.*`eob competition run`", final.Errors);
    }

    private Finished Command(string words) => Eob.Run(cup.Scratch, words.Split(' '));

    private string Read(string file) => File.ReadAllText(cup.Scratch.PathTo(file));

    // Returns the path of its one program.
    private string OfferRuntime(string script)
    {
        var program = cup.Scratch.Write("tools/bin/place", $"#!/bin/sh\n{script}");
        new Started("chmod", ["-R", "a+rx", "tools"], cup.Scratch.Folder).Wait().Expect(0);
        cup.Scratch.Write("cup.json", Study.Replace("\"repeats\"", "\"runtimes\": [\"tools\"], \"repeats\""));
        return program;
    }
}
