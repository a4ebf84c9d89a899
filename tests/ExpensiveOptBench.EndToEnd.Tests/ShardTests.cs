namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ShardTests : IDisposable
{
    private static readonly string Study = $$"""
        { "seed": 1, "repeats": 2, "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["tally", "minefield"], "optimisers": ["random", "tpe"] }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Shards_merged_equal_a_local_run()
    {
        var local = Eob.RunStudy(scratch, Study, "local").Expect(0);
        Array.ForEach([0, 1, 2], index => Eob.RunStudy(scratch, Study, $"s{index}", "--shard", $"{index}/3").Expect(0));

        Eob.Run(scratch, "merge", "s2", "s0", "s1", "--out", "merged").Expect(0);

        Assert.Contains("provisional", local.Output);
        Assert.Equal(Tables.Content(scratch.PathTo("local")), Tables.Content(scratch.PathTo("merged")));
        Assert.Equal(Scores("local"), Scores("merged"));
    }

    [Fact]
    public void A_missing_doubled_or_foreign_shard_is_named()
    {
        Eob.RunStudy(scratch, Study, "first", "--shard", "0/3").Expect(0);
        Eob.RunStudy(scratch, Study, "again", "--shard", "0/3").Expect(0);
        Eob.RunStudy(scratch, Study.Replace("\"seed\": 1", "\"seed\": 2"), "other", "--shard", "1/3").Expect(0);

        var errors = Eob.Run(scratch, "merge", "other", "first", "again", "--out", "merged").Expect(2).Errors;

        Assert.Contains("`eob run bench.json --shard 2/3 --out first-2-of-3`", errors);
        Assert.All(["other: foreign shard", "again: shard 0/3 is doubled", "Shard 2/3 is missing"], part =>
            Assert.Contains(part, errors));
        Assert.False(Directory.Exists(scratch.PathTo("merged")));
    }

    private string Scores(string folder) =>
        Eob.Run(scratch, "report", folder, "--format", "json")
            .Json.GetProperty("optimisers")[0]
            .GetProperty("score")
            .GetRawText();
}
