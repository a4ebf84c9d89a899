using System.Text.Json;
using ExpensiveOptBench.Results;

[assembly: Suite("ramps", "1.2", "For tests.", """
    ["ramp", { "use": "ramp", "as": "noisy", "budget": 6, "vary": { "noise": [1, 2], "failsAbove": [0.5] } }]
    """)]
[assembly: Suite("broken", "1.0", "For tests.", """[{ "suite": "ramps" }]""")]

namespace ExpensiveOptBench.Runner.Tests;

public sealed class SweepTests : IDisposable
{
    private const string TwoBudgets = """
        "repeats": 2, "assessment": { "baselinePoints": 30 }, "optimisers": ["walker"], "problems":
        """;

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Fact]
    public void A_sweep_gives_the_tables_of_its_entries_written_out()
    {
        var swept = workshop.Run("""
            "repeats": 2, "budget": 5,
            "problems": [{ "use": "ramp", "options": { "failsAbove": 0.9 }, "vary": { "noise": [0, 0.5] } }],
            "optimisers": [{ "use": "walker", "as": "w", "vary": { "habit": ["blind", "greedy"] } }]
            """);

        var (written, _) = Workshop.Unbroken("""
            "repeats": 2, "budget": 5,
            "problems": [{ "use": "ramp", "as": "ramp noise=0", "options": { "failsAbove": 0.9, "noise": 0 } },
                         { "use": "ramp", "as": "ramp noise=0.5", "options": { "failsAbove": 0.9, "noise": 0.5 } }],
            "optimisers": [{ "use": "walker", "as": "w habit=blind", "options": { "habit": "blind" } },
                           { "use": "walker", "as": "w habit=greedy", "options": { "habit": "greedy" } }]
            """);
        Assert.Equal(written.Content, swept.Content);
        using var results = ResultsFolder.Open(workshop.PathTo("out"));
        var origin = results.Manifest.Optimisers[1].Origin!;
        Assert.Equal(("w", "greedy"), (origin.Family, origin.Varied!["habit"].GetString()));
    }

    [Fact]
    public void Every_combination_is_entered_once_with_its_own_values()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 10; trial++)
        {
            int[] Some() => [.. Enumerable.Range(1, 9).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            var vary = new { noise = Some(), budget = Some(), failsAbove = Some() };

            using var study = workshop.Load(
                $$""" "optimisers": ["walker"], "problems": [{ "use": "ramp", "vary": {{JsonSerializer.Serialize(vary)}} }] """);

            Assert.Equal(
                from noise in vary.noise
                from limit in vary.failsAbove
                from budget in vary.budget
                select ($"ramp noise={noise} failsAbove={limit} budget={budget}", noise, budget, limit),
                from problem in study.Manifest.Problems
                let options = problem.Options!.Value
                select (problem.Label, options.GetProperty("noise").GetInt32(), (int)problem.Budget,
                    options.GetProperty("failsAbove").GetInt32()));
        }
    }

    [Theory]
    [InlineData("""{ "noise": [0.5], "failsAbove": [1], "budget": [20] }""")]
    [InlineData("""{ "Budget": [2e1], "failsabove": [1.0], "options.noise": [5E-01] }""")]
    public void A_label_does_not_depend_on_how_the_sweep_is_spelt(string vary)
    {
        using var study = workshop.Load($$""" "optimisers": ["walker"], "problems": [{ "use": "ramp", "vary": {{vary}} }] """);

        Assert.Equal("ramp noise=0.5 failsAbove=1 budget=20", Assert.Single(study.Manifest.Problems).Label);
    }

    [Theory]
    [InlineData("", "ramp:100|noisy noise=1 failsAbove=0.5:6|noisy noise=2 failsAbove=0.5:6")]
    [InlineData(""", "version": "1.2", "budget": 3, "as": "b", "options": { "failsAbove": 1 }""",
        "b ramp:3|b noisy noise=1:3|b noisy noise=2:3")]
    [InlineData(""", "vary": { "budget": [4], "noise": [3] }""",
        "ramp noise=3 budget=4:4|noisy noise=3 failsAbove=0.5 budget=4:4")]
    public void A_study_s_keys_hold_for_each_problem_of_a_suite(string keys, string expected)
    {
        using var study = workshop.Load($$""" "optimisers": ["walker"], "problems": [{ "suite": "ramps"{{keys}} }] """);

        Assert.Equal(expected, string.Join('|', study.Manifest.Problems.Select(one => $"{one.Label}:{one.Budget}")));
        Assert.All(study.Manifest.Problems, problem => Assert.Equal("ramps 1.2", problem.Origin!.Suite));
    }

    [Theory]
    [InlineData("""{ "suite": "rams" }""", "suite \"rams\" was not found. Did you mean \"ramps\"?")]
    [InlineData("\"ramps\"", "is a suite, which a study names as { \"suite\": \"ramps\" }")]
    [InlineData("""{ "suite": "ramps", "version": "1.0" }""", "is at version 1.2, not 1.0")]
    [InlineData("""{ "suite": "ramps", "use": "ramp" }""", "\"use\" belongs to one problem")]
    [InlineData("""{ "suite": "ramps", "budgte": 3 }""", "Did you mean \"budget\"?")]
    [InlineData("""{ "suite": ["ramps"] }""", "must be text in quotes")]
    [InlineData("""{ "suite": "broken" }""", "with no other suite among them")]
    [InlineData("""{ "use": "ramp", "version": "1.0" }""", "\"version\" belongs to a suite")]
    [InlineData("""{ "use": "ramp", "vary": [1] }""", "must give a list of values")]
    [InlineData("""{ "use": "ramp", "vary": { "noise": 1 } }""", "\"noise\" in \"vary\" must be a list")]
    [InlineData("""{ "use": "ramp", "vary": { "noise": [] } }""", "has no values")]
    [InlineData("""{ "use": "ramp", "vary": { "noise": [1, 1.0] } }""", "has the value 1 twice")]
    [InlineData("""{ "use": "ramp", "vary": { "noise": [1], "options.Noise": [2] } }""", "is given twice")]
    [InlineData("""{ "use": "ramp", "budget": 3, "vary": { "budget": [1] } }""", "is also given one value")]
    [InlineData("""{ "use": "ramp", "options": { "noise": 1 }, "vary": { "noise.sd": [1] } }""", "is 1 and not an object")]
    [InlineData("""{ "use": "ramp", "anchors": "a.json", "vary": { "noise": [1, 2] } }""", "cannot all have the \"anchors\"")]
    [InlineData("""{ "use": "ramp", "vary": { "nose": [1, 2] } }""", "Did you mean \"noise\"?")]
    [InlineData("""{ "use": "ramp", "vary": { "budget": [5, -1] } }""", "not -1")]
    public void A_wrong_suite_or_sweep_is_one_error_on_its_line(string entry, string error)
    {
        var study = $"\"optimisers\": [\"walker\"],\n\"problems\": [\n{entry}]";

        var thrown = Assert.Throws<InputException>(() => workshop.Load(study));

        Assert.Contains("bench.json:3: ", Assert.Single(thrown.Message.Split('\n')));
        Assert.Contains(error, thrown.Message);
    }

    [Theory]
    [InlineData("""[{ "use": "ramp", "vary": { "budget": [4, 8] } }]""")]
    [InlineData("""[{ "use": "ramp", "as": "a", "budget": 4 }, { "use": "ramp", "as": "b", "budget": 8 }]""")]
    public void One_problem_at_two_budgets_has_its_baseline_estimated_once(string problems)
    {
        var tables = workshop.Run(TwoBudgets + problems);

        // Without noise, an assessment reuses what the search has seen.
        Assert.Equal(tables.Evaluations.Count + 30, workshop.Calls.Count);
        Assert.NotNull(Assert.Single(Baselines().Distinct()));
    }

    [Fact]
    public void A_budget_that_is_added_ahead_of_a_stored_one_takes_its_baseline_even_without_a_journal()
    {
        workshop.Run(TwoBudgets + """[{ "use": "ramp", "vary": { "budget": [8] } }]""");
        var before = Baselines().Single();
        Directory.Delete(workshop.PathTo("out/journal"), recursive: true);

        var tables = workshop.Run(TwoBudgets + """[{ "use": "ramp", "vary": { "budget": [4, 8] } }]""");

        Assert.Equal([before, before], Baselines());
        Assert.Equal(tables.Evaluations.Count + 30, workshop.Calls.Count);
    }

    [Fact]
    public void Two_budgets_that_were_stored_with_anchors_of_their_own_keep_them()
    {
        const string Problems = """[{ "use": "ramp", "as": "a", "budget": 4 }, { "use": "ramp", "as": "b", "budget": BUDGET }]""";
        workshop.Run(TwoBudgets + Problems.Replace("BUDGET", "4"));
        var before = Baselines();

        workshop.Run(TwoBudgets + Problems.Replace("BUDGET", "8"));

        Assert.NotEqual(before[0], before[1]);
        Assert.Equal(before, Baselines());
    }

    [Fact]
    public void A_sweep_of_more_problems_than_stay_open_gives_each_the_runs_that_it_has_alone()
    {
        const string Study = """
            "repeats": 2, "budget": 3, "optimisers": ["walker"], "problems": [{ "use": "ramp", "vary": { "noise": [VALUES] } }]
            """;

        var all = workshop.Run(Study.Replace("VALUES", string.Join(',', Enumerable.Range(1, 20))));

        var (alone, _) = Workshop.Unbroken(Study.Replace("VALUES", "1"));
        Assert.Equal(40, all.Runs.Count(run => run.Value is not null));
        Assert.Equal(alone.Content.SkipLast(1), all.Content.SkipLast(1).Where(row => row.Contains("noise=1/")));
    }

    private List<double?> Baselines()
    {
        using var results = ResultsFolder.Open(workshop.PathTo("out"));
        return [.. results.Manifest.Problems.Select(problem => problem.Anchors.Baseline)];
    }
}
