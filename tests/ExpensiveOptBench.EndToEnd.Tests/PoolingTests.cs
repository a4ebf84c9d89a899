using System.Text.Json;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class PoolingTests : IDisposable
{
    private static readonly string Tally = $$"""
        { "seed": 1, "repeats": 2, "pluginPaths": [{{Eob.Misbehaving}}], "assessment": { "baselinePoints": 20 },
          "problems": [{ "use": "tally", "vary": { "budget": BUDGETS } }], "optimisers": OPTIMISERS }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_built_in_under_another_label_gets_the_score_that_it_has_in_the_shipped_reference()
    {
        const string Study = """{ "problems": ["branin"], "optimisers": ["tpe", { "use": "random", "as": "again" }] }""";

        var run = Eob.RunStudy(scratch, Study, "out", "--against", "reference", "--in-process").Expect(0);

        var scores = Scores("out");
        Assert.Equal(scores["random"], scores["again"], 1e-9);
        Assert.Equal(Scores("reference", "--problems", "branin"), scores.Where(one => one.Key != "again").ToDictionary());
        var own = Tables.Query(scratch.PathTo("out"), "select optimiser, count(*), max(budget) from runs group by 1");
        Assert.Equal(["again|20|50"], own);
        Assert.Contains("Its built-in optimisers are of version 1.0", run.Output);
        Eob.Run(scratch, "verify", "out", "--sample", "2", "--in-process").Expect(0);
    }

    [Fact]
    public void Shards_against_a_folder_give_the_ranking_of_one_study_with_all_entrants()
    {
        Run("together", "[5, 9]", """["random", "spsa"]""");
        Run("stored", "[5, 9]", """["random"]""");
        Run("s0", "[5, 9]", """["spsa"]""", "--against", "stored", "--shard", "0/2");
        Run("s1", "[5, 9]", """["spsa"]""", "--against", "stored", "--shard", "1/2");

        Eob.Run(scratch, "merge", "s0", "s1", "--out", "merged", "--in-process").Expect(0);

        Assert.Equal(Scores("together"), Scores("merged"));
        Assert.Equal(Scores("together"), Scores("stored", "merged"));
    }

    [Fact]
    public void One_problem_at_two_budgets_is_scored_on_one_scale_in_one_folder_or_two()
    {
        Run("both", "[5, 9]", """["random"]""");
        Run("small", "[5]", """["random"]""");
        Run("large", "[9]", """["random"]""");

        Assert.Single(Anchors("both").Distinct());
        Assert.Equal(Anchors("both"), Anchors("small", "large"));
        Assert.NotEqual(Anchors("small"), Anchors("large"));
        Eob.Run(scratch, "verify", "both", "--in-process").Expect(0);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    public void Stored_entrants_keep_their_scores_beside_a_study_of_only_one_of_their_budgets(int budget)
    {
        Run("stored", "[5, 40]", """["random"]""");

        Run("new", $"[{budget}]", """[{ "use": "random", "as": "again" }]""", "--against", "stored");

        Assert.Equal(Anchors("stored").Take(1), Anchors("new"));
        Assert.Equal(Scores("stored", "--problems", $"budget={budget}")["random"], Scores("new")["again"]);
    }

    [Fact]
    public void Two_numbers_of_one_published_instance_are_refused()
    {
        const string Study = """{ "problems": [{ "use": "bbob", "vary": { "instance": [0, 1] } }], "optimisers": ["random"] }""";

        Assert.Contains("instances 0 and 1 of \"bbob\" are the same", Eob.RunStudy(scratch, Study).Expect(2).Errors);
    }

    private void Run(string folder, string budgets, string optimisers, params string[] more)
    {
        var study = Tally.Replace("BUDGETS", budgets).Replace("OPTIMISERS", optimisers);
        Eob.RunStudy(scratch, study, folder, [.. more, "--in-process"]).Expect(0);
    }

    private JsonElement Report(string[] arguments) =>
        Eob.Run(scratch, ["report", .. arguments, "--format", "json"]).Expect(0).Json;

    private Dictionary<string, double> Scores(params string[] arguments) => Report(arguments).GetProperty("optimisers")
        .EnumerateArray()
        .ToDictionary(one => one.GetProperty("optimiser").GetString()!, one => one.GetProperty("score").GetDouble());

    private List<string> Anchors(params string[] folders) =>
    [
        .. Report(folders).GetProperty("problems").EnumerateArray()
            .Select(problem => $"{problem.GetProperty("baseline")} to {problem.GetProperty("best")}"),
    ];
}
