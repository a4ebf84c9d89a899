namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ContainmentTests : IDisposable
{
    private static readonly string OptimiserLimit = $""" "optimiserSeconds": {Processes.StallSeconds} """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("throw", "failed", "InvalidOperationException: deliberate (at Mischief.cs")]
    [InlineData("hang", "timeout", "limits.optimiserSeconds")]
    [InlineData("overflow", "failed", "stack overflow")]
    [InlineData("exit", "failed", "exit code 0. Its last output: goodbye")]
    [InlineData("eat-memory", "failed", "limit of 300 MB")]
    [InlineData("eat-native-memory", "failed", "limit of 300 MB")]
    public void A_faulty_optimiser_ends_its_own_run_only_and_keeps_its_last_checkpoint(string fault, string status, string cause)
    {
        var limits = fault == "hang" ? OptimiserLimit : """ "memoryMb": 300 """;
        Eob.RunStudy(scratch, Study(limits, "none", fault), "out", "--workers", "1").Expect(1);

        Assert.Equal(
            ["earlier|ok|20|True", $"faulty|{status}|5|True", "random|ok|20|True"],
            Query("select optimiser, status, spent, value is not null from runs order by 1"));
        Assert.Contains(cause, Query("select error from runs where optimiser = 'faulty'")[0]);
    }

    [Theory]
    [InlineData("leave-child-and-exit")]
    [InlineData("leave-child-and-hang")]
    public void No_child_is_left_behind(string fault)
    {
        Processes.RequireLinux();
        Eob.RunStudy(scratch, Study(fault == "leave-child-and-hang" ? OptimiserLimit : "", "none", fault)).Expect(1);

        var children = File.ReadAllLines(scratch.PathTo("children"));
        Assert.NotEmpty(children);
        Processes.Await(() => children.All(Processes.IsGone), "the children to end");
    }

    [Fact]
    public void A_simulator_that_throws_gives_failed_observations_and_the_run_goes_on()
    {
        Eob.RunStudy(scratch, Study("", "throw", "print")).Expect(0);

        Assert.Equal(
            ["False|ok|False", "True|failed|True"],
            Query("select distinct x[1] > 0.8, status, objective is null from evaluations order by 1"));
        Assert.Equal(["ok|20"], Query("select distinct status, spent from runs"));
    }

    [Theory]
    [InlineData("hang", "timeout")]
    [InlineData("exit", "failed")]
    public void A_simulator_that_hangs_or_exits_ends_only_the_runs_that_go_there(string fault, string status)
    {
        var limits = fault == "hang" ? $""" "evaluationSeconds": {Processes.StallSeconds} """ : "";
        Eob.RunStudy(
                scratch,
                $$"""
                { "repeats": 1, "pluginPaths": [{{Eob.Misbehaving}}], "limits": { {{limits}} },
                  "problems": [{ "use": "minefield", "budget": 100, "options": { "fault": "{{fault}}" } }], "optimisers": ["random", "greedy"] }
                """)
            .Expect(1);

        Assert.Equal(["greedy|ok", $"random|{status}"], Query("select optimiser, status from runs"));
    }

    [Theory]
    [InlineData("hang", "limits.setupSeconds")]
    [InlineData("overflow", "stack overflow")]
    [InlineData("exit", "exit code 0. Its last output: goodbye")]
    [InlineData("eat-memory", "limit of 300 MB")]
    public void Plug_ins_that_go_wrong_while_being_set_up_are_listed_with_the_other_errors(string fault, string cause)
    {
        var seconds = fault == "hang" ? Processes.StallSeconds : 600;
        var errors = Eob.RunStudy(
                scratch,
                $$"""
                { "pluginPaths": [{{Eob.Misbehaving}}], "limits": { "memoryMb": 300, "setupSeconds": {{seconds}} },
                  "problems": [{ "use": "stillborn", "options": { "fault": "{{fault}}" } }, "minefield"],
                  "optimisers": ["greedy", { "use": "picky", "options": { "fault": "{{fault}}" } },
                                 "tep"] }
                """)
            .Expect(2).Errors;

        Assert.Matches($"bench.json:2: problem \"stillborn\" cannot be set up.*{cause}", errors);
        Assert.Matches($"bench.json:3: optimiser \"picky\" cannot be set up.*{cause}", errors);
        Assert.Contains("bench.json:4: optimiser \"tep\" was not found", errors);
        Assert.DoesNotMatch("\"(minefield|greedy)\"", errors);
        Assert.False(Directory.Exists(scratch.PathTo("out")));
    }

    [Fact]
    public void Failed_runs_are_shown_again_and_repeated_only_when_asked()
    {
        var study = Study("", "none", "throw");
        Eob.RunStudy(scratch, study).Expect(1);
        scratch.Write("cured", "");

        Assert.Contains("deliberate", Eob.RunStudy(scratch, study).Expect(1).Output);
        Eob.RunStudy(scratch, study, "out", "--retry-failed").Expect(0);
        Eob.RunStudy(scratch, study, "unbroken").Expect(0);
        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
    }

    private static string Study(string limits, string problemFault, string optimiserFault) =>
        $$"""
            {
              "repeats": 1, "pluginPaths": [{{Eob.Misbehaving}}], "limits": { {{limits}} },
              "problems": [{ "use": "minefield", "options": { "fault": "{{problemFault}}" } }],
              "optimisers": [{ "use": "random", "as": "earlier" }, { "use": "faulty", "options": { "fault": "{{optimiserFault}}" } }, "random"]
            }
            """;

    private List<string> Query(string sql) => Tables.Query(scratch.PathTo("out"), sql);
}
