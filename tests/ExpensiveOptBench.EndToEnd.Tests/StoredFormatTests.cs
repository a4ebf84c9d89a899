namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Folders that earlier releases wrote. The fixtures are never made again: a new format gets new ones beside them.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredFormatTests()
    {
        var fixture = Repository.PathTo("tests/ExpensiveOptBench.EndToEnd.Tests/Fixtures/format-1");
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var copy = scratch.PathTo(Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_of_format_1_open_whole()
    {
        using var results = ResultsFolder.Open(scratch.PathTo("finished"));
        var report = Eob.Run(scratch, "report", "finished", "--format", "json").Expect(0).Json;

        Assert.Equal((3, 36, 9), (results.Runs().Count(), results.Evaluations().Count(), results.Recommendations().Count()));
        Assert.All(results.Evaluations(), one => Assert.Equal(one.X[0] == 13 ? null : one.X[0], one.Objective));

        // Two runs end at the best value, and one breaks the constraint.
        Assert.Equal(200.0 / 3, report.GetProperty("optimisers")[0].GetProperty("score").GetDouble(), 1e-6);
    }

    [Fact, Long]
    public void A_half_finished_journal_of_format_1_resumes_without_paying_again()
    {
        Processes.RequireLinux();
        Eob.Run(scratch, "run", "--out", "half-finished").Expect(0);

        // The whole study takes 54 calls, and the journal holds 25.
        Assert.Equal(29, File.ReadAllLines(scratch.PathTo("calls")).Length);
        Assert.Equal(Outcomes("finished"), Outcomes("half-finished"));
    }

    [Fact]
    public void A_newer_format_is_refused_with_the_way_out()
    {
        var manifest = scratch.PathTo("finished/manifest.json");
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("\"formatVersion\": 1", "\"formatVersion\": 99"));

        Assert.Contains("Update eob", Eob.Run(scratch, "report", "finished").Expect(2).Errors);
    }

    private List<string> Outcomes(string folder) => Tables.Query(scratch.PathTo(folder), """
        select run_id, index, replication, x, objective, value, feasible from evaluations join runs using (run_id) order by 1, 2
        """);
}
