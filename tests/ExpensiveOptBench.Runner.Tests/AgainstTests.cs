using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Pooling;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class AgainstTests : IDisposable
{
    private const string Problems = """ "problems": [{ "use": "ramp", "options": { "noise": 0.1 } }], """;

    private const string Terms = """
        "seed": 7, "repeats": 3, "budget": 6, "scoring": { "tolerance": 2 },
        "assessment": { "checkpoints": 2, "finalReplications": 3, "baselinePoints": 25, "bestPlanReplications": 0 },
        """;

    private const string Old = """ "optimisers": ["walker"] """;
    private const string New = """ "optimisers": ["brood"] """;
    private const string Both = """ "optimisers": ["walker", "brood"] """;

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Theory]
    [InlineData(Problems + Both, 1)]
    [InlineData(Problems + New, 2)]
    [InlineData(New, 2)]
    public void Only_new_entrants_are_run_and_the_pool_is_the_study_of_all(string study, int rules)
    {
        var terms = rules == 1 ? Terms.Replace(", \"bestPlanReplications\": 0", "") : Terms;
        var settings = new RunSettings { Workers = 1, Rules = rules };
        var together = workshop.Run(terms + Problems + Both, "together", settings);
        workshop.Run(terms + Problems + Old, "stored", settings);
        var calls = workshop.Calls.Count;
        workshop.Run(terms + Problems + New, "alone", settings);
        var (callsAlone, start) = (workshop.Calls.Count - calls, workshop.Calls.Count);

        var own = workshop.RunAgainst("stored", study);

        Assert.Equal(["brood"], own.Runs.Select(run => run.Optimiser).Distinct());
        Assert.Equal(callsAlone - 25, workshop.Calls.Count - start);
        Assert.Equal(together.Content, Pooled("out", "stored").Content);
        Directory.Delete(workshop.PathTo("stored"), recursive: true);
        Assert.Equal(Summary(together), Summary(Pooled("out")));
    }

    [Fact]
    public void What_the_study_states_otherwise_gives_way_with_a_warning()
    {
        workshop.Run(Terms + Problems + Old, "stored");

        var own = workshop.RunAgainst("stored", """ "seed": 7, "repeats": 9, "budget": 2, """ + Problems + New);

        Assert.Equal([6, 6, 6], own.Runs.Select(run => run.Budget));
        Assert.Collection(
            workshop.Warnings,
            warning => Assert.Matches("bench.json:1: \"repeats\" is 3 in .*stored, which is used in place of 9", warning),
            warning => Assert.Matches("\"budget\" is 6 in .*stored, which is used in place of 2", warning));
    }

    [Theory]
    [InlineData(""" "problems": ["ramp"], """ + New, "the options of problem \"ramp\" are {\"noise\":0.1} in")]
    [InlineData(""" "problems": [{ "use": "ramp", "as": "rump" }], """ + New, "has no problem \"rump\". Did you mean \"ramp\"?")]
    [InlineData(Problems + """ "optimisers": [{ "use": "brood", "as": "walker" }] """, "\"walker\" is walker 1.0 in")]
    [InlineData(Problems + Old, "already holds every one of these optimisers")]
    public void A_study_that_cannot_stand_beside_them_is_refused_before_it_runs(string study, string error)
    {
        workshop.Run(Terms + Problems + Old, "stored");

        Assert.Contains(error, Assert.Throws<InputException>(() => workshop.RunAgainst("stored", study)).Message);
        Assert.False(Directory.Exists(workshop.PathTo("out")));
    }

    [Theory]
    [InlineData("\"seed\": 7", "\"seed\": 8", "the seed is 7 in .*stored and 8 in .*other")]
    [InlineData("\"repeats\": 3", "\"repeats\": 2", "the repeats are 3 in .* and 2 in")]
    [InlineData("\"budget\": 6", "\"budget\": 7", "the budget of problem \"ramp\" is 6 in .* and 7 in")]
    [InlineData("\"tolerance\": 2", "\"infeasible\": \"zero\"", "infeasible plans is graded in .* and zero in")]
    [InlineData("\"finalReplications\": 3", "\"finalReplications\": 4", "finalReplications of problem \"ramp\" are 3")]
    [InlineData("0.1 }", "0.1 }, \"fidelities\": [\"high\"]", "has other fidelities or costs")]
    [InlineData("0.1 }", "0.1 }, \"anchors\": { \"baseline\": 1, \"best\": 0 }", "anchors .* are provisional in .* 1 and 0")]
    [InlineData("\"brood\"", "{ \"use\": \"walker\", \"options\": { \"habit\": \"blind\" } }", "options of optimiser")]
    public void Folders_that_differ_are_not_pooled_and_the_difference_is_named(string from, string to, string error)
    {
        workshop.Run(Terms + Problems + Old, "stored");
        workshop.Run((Terms + Problems + New).Replace(from, to), "other");

        Assert.Matches(error, Assert.Throws<ResultsException>(() => Pooled("stored", "other")).Message);
    }

    [Fact]
    public void Neither_the_stored_folder_nor_one_that_stands_beside_it_is_overwritten()
    {
        var stored = workshop.Run(Terms + Problems + Old, "stored");
        workshop.RunAgainst("stored", New);

        var into = Assert.Throws<ResultsException>(() => workshop.RunAgainst("stored", New, folder: "stored"));
        var without = Assert.Throws<ResultsException>(() => workshop.Run(Problems + New));

        Assert.Contains("is what the study is run against", into.Message);
        Assert.Contains("add --against", without.Message);
        Assert.Equal(stored.Content, Pooled("stored").Content);
    }

    [Fact]
    public void The_copy_gives_way_only_to_results_that_hold_all_its_runs_and_can_stand_in_for_them()
    {
        workshop.Run(Terms + Problems + Old, "stored");
        workshop.Run(Terms + Problems + """ "optimisers": ["flock"] """, "other");
        workshop.RunAgainst("stored", New);

        var refused = Assert.Throws<ResultsException>(() => workshop.RunAgainst("other", New));
        workshop.Run(Terms + Problems + """ "optimisers": ["walker", "flock"] """, "stored");
        workshop.RunAgainst("stored", New);
        workshop.RunAgainst($"out/{StoredRivals.FolderName}", New);

        Assert.Contains("the runs of \"walker\" on \"ramp\" would be lost", refused.Message);
        Assert.Equal(["brood", "flock", "walker"], Pooled("out").Runs.Select(run => run.Optimiser).Distinct());
        Assert.Empty(workshop.Warnings);
    }

    private static IEnumerable<object> Summary(Workshop.Stored tables) =>
    [
        .. tables.Runs.Select(run => (run.RunId, run.Value)),
        .. tables.Recommendations.Select(row => (row.RunId, row.Share, row.Value)),
        tables.Content[^1],
    ];

    private Workshop.Stored Pooled(params string[] folders) =>
        new(Pool.Of([.. folders.Select(folder => ResultsFolder.Open(workshop.PathTo(folder)))]));
}
