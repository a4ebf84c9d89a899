using System.Text.Json.Nodes;
using ExpensiveOptBench.Workbench.Competitions;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class CompetitionTests : IDisposable
{
    // Python's hmac, with the key 00 01 ... 1f, of
    // "commitment 1500 [3,null,null,null,[9:hartmann6,9:hartmann6,3:1.0,null,null,{},80,2,1,1,null]]".
    private const string Hash = "adf3135b9d3d7187229cabfc3d6b1b6ebdf57750d271d7f1b9cd1f9ea6c85034";

    private const string Practice = """
        // Published with the hash.
        { "repeats": 3, "budget": 80, "assessment": { "checkpoints": 2 },
          "problems": ["hartmann6"], "optimisers": ["random", "tpe"], }
        """;

    private readonly Scratch scratch = new();

    public CompetitionTests()
    {
        var key = Convert.ToHexString([.. Enumerable.Range(0, 32).Select(n => (byte)n)]);
        scratch.Write("secret.json", $$"""{ "key": "{{key}}", "anchorEvaluations": 1500, "hash": "{{Hash}}" }""");
        scratch.Write("cup.json", Practice);
        Directory.CreateDirectory(scratch.PathTo("entries"));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_sweep_has_one_hidden_instance_for_all_its_budgets_and_another_for_each_of_its_instances()
    {
        var path = scratch.Write("sweep.json", """
            { "problems": [{ "use": "bbob", "vary": { "instance": [1, 2], "budget": [10, 30] } }], "optimisers": ["random"] }
            """);
        using var practice = Runner.Study.Load(path, Entrant.BuiltIns.BuiltInFolder);

        using var final = new Final(practice, Secret.Read(scratch.PathTo("secret.json"))).Resolve();

        var hidden = final.Manifest.Problems.Select(problem => problem.Instance).ToList();
        Assert.Equal([hidden[0], hidden[0], hidden[2], hidden[2]], hidden);
        Assert.Equal(4, hidden.Concat([1UL, 2UL]).Distinct().Count());
    }

    [Fact, Long]
    public void A_memoriser_wins_the_practice_and_loses_the_final_which_it_joins_late_without_moving_a_score()
    {
        DrawUp().Expect(0);
        Eob.Run(scratch, "run", "cup-final.json", "--out", "final").Expect(0);
        var before = Scores("final");

        Memoriser.CopyTo(scratch.PathTo("entries/team rote"));
        DrawUp().Expect(0);
        Assert.Contains("of which 6 are already", Eob.Run(scratch, "run", "cup-final.json", "--out", "final").Expect(0).Errors);
        var after = Scores("final");
        Assert.Equal(before, after.Where(one => one.Optimiser != "team rote"));
        Assert.Equal("team rote", after[^1].Optimiser);

        var open = Practice.Replace("\"optimisers\": [", "\"pluginPaths\": [\"entries\"], \"optimisers\": [\"memoriser\", ");
        Eob.RunStudy(scratch, open, "practice").Expect(0);
        Assert.Equal("memoriser", Scores("practice")[0].Optimiser);
        Check(Hash).Expect(0);
        Eob.Run(scratch, "verify", "final", "--sample", "2").Expect(0);
    }

    [Fact, Long]
    public void A_final_that_departs_from_the_commitment_is_found_out()
    {
        DrawUp().Expect(0);
        var final = JsonNode.Parse(File.ReadAllText(scratch.PathTo("cup-final.json")))!;
        (final["seed"], final["limits"], final["optimisers"]) =
            (1, new JsonObject { ["memoryMb"] = 9000 }, new JsonArray("random"));
        (final["problems"]![0]!["instance"], final["problems"]![0]!["anchors"]!["best"]) = (2, -9);
        Eob.RunStudy(scratch, final.ToJsonString(), "final").Expect(0);

        var output = Check(Hash).Expect(1).Output;
        Assert.All(["seed is 1,", "instance is 2,", "anchors.best is -9,", "limits is"], fault => Assert.Contains(fault, output));
        Assert.Contains("not what was committed to", Check(new string('0', 64)).Expect(1).Output);
    }

    [Fact, Long]
    public void A_final_whose_anchors_have_other_last_digits_is_still_the_one_committed_to()
    {
        DrawUp().Expect(0);
        var final = JsonNode.Parse(File.ReadAllText(scratch.PathTo("cup-final.json")))!;
        var anchors = final["problems"]![0]!["anchors"]!;
        anchors["best"] = Math.BitIncrement(anchors["best"]!.GetValue<double>());
        Eob.RunStudy(scratch, final.ToJsonString(), "final").Expect(0);

        Assert.Contains("No fault was found", Check(Hash).Expect(0).Output);
    }

    [Fact]
    public void A_secret_is_made_once_and_binds_the_terms_but_not_their_layout_or_the_entrants()
    {
        Finished Commit(string secret) => Eob.Run(scratch, "competition", "commit", "cup.json", "--secret", secret);
        var fresh = Commit("new.json").Expect(0).Output;
        Assert.NotEqual(Hash, fresh.Trim());
        Assert.Equal(fresh, Commit("new.json").Expect(0).Output);

        scratch.Write(
            "cup.json",
            Practice.Replace("80", "80.0").Replace("\"hartmann6\"", "{ \"use\": \"hartmann6\" }").Replace(", \"tpe\"", ""));
        Assert.Equal(Hash, Commit("secret.json").Expect(0).Output.Trim());
        scratch.Write("cup.json", Practice.Replace("80", "81"));
        Assert.Contains("was committed with", DrawUp().Expect(2).Errors);
    }

    [Fact]
    public void Entries_that_are_empty_or_would_replace_a_rival_or_a_problem_are_all_named()
    {
        Memoriser.CopyTo(scratch.PathTo("entries/first"));
        Memoriser.CopyTo(scratch.PathTo("entries/second"));
        scratch.Write("entries/unbuilt/Entry.cs", "");
        var misbehaving = Path.Combine(Eob.OutputOf("tests/Misbehaving"), "Misbehaving.dll");
        File.Copy(
            misbehaving, Path.Combine(Directory.CreateDirectory(scratch.PathTo("entries/sly")).FullName, "Misbehaving.dll"));

        var errors = DrawUp().Expect(2).Errors;
        Assert.All(
            ["second: the id \"memoriser\" is already taken", "sly: it declares the problem", "unbuilt: no optimiser"],
            error => Assert.Contains(error, errors));
        Assert.False(File.Exists(scratch.PathTo("cup-final.json")));
    }

    private Finished DrawUp() =>
        Eob.Run(scratch, "competition", "final", "cup.json", "--secret", "secret.json", "--entries", "entries");

    private Finished Check(string hash) =>
        Eob.Run(scratch, "competition", "check", "cup.json", "final", "--secret", "secret.json", "--hash", hash);

    private List<(string? Optimiser, double Score)> Scores(string folder) =>
    [
        .. Eob.Run(scratch, "report", folder, "--format", "json").Expect(0).Json.GetProperty("optimisers").EnumerateArray()
            .Select(row => (row.GetProperty("optimiser").GetString(), row.GetProperty("score").GetDouble()))
            .OrderByDescending(row => row.Item2),
    ];
}
