using System.Text.Json;
using CsCheck;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class IohExportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // IOHinspector needs one count of 1 in each run. IOHanalyzer needs two counts, and fills a gap with the run's worst value.
    [Theory]
    [InlineData("5 3", false, "1 5 7|2 3 7")]
    [InlineData("5", false, "1 5 7|2 None None")]
    [InlineData("low low low 5 low low", false, "1 Inf None|3 5 7|4 None None")]
    [InlineData("failed failed 5 failed", false, "1 Inf None|2 Inf None|3 5 7|4 None 7")]
    [InlineData("5 3 4", true, "1 Inf None|3 0.25 7")]
    [InlineData("low", true, "1 0.25 7|2 None None")]
    public void A_run_starts_at_1_has_two_rows_and_is_credited_with_nothing_before_its_first_value(
        string run, bool assessed, string rows)
    {
        Export([MadeUpResults.Problem("p")], assessed, run);

        Assert.Equal(["evaluations raw_y x0", .. rows.Split('|')], Data("1_search/data_f1_p/IOHprofiler_f1_DIM1.dat"));
    }

    [Fact]
    public void A_maximised_problem_keeps_its_sign_unless_others_are_minimised()
    {
        var up = MadeUpResults.Problem("up") with { Goal = ProblemEntry.Maximise };
        using var alone = MadeUpResults.Write(scratch.PathTo("alone"), [up], "failed 5 6");

        Assert.Empty(IohExport.Write(alone, scratch.PathTo("kept"), assessed: false));
        Assert.Contains("negated", Assert.Single(Export([up, MadeUpResults.Problem("down")], false, "failed 5 6")));

        Assert.Equal(["1 -Inf None", "2 5 7", "3 6 7"], Data("../kept/1_search/data_f1_up/IOHprofiler_f1_DIM1.dat")[1..]);
        Assert.Equal(["1 Inf None", "2 -5 7", "3 -6 7"], Data("1_search/data_f1_up--negated-/IOHprofiler_f1_DIM1.dat")[1..]);
        Assert.All(Indices(), index => Assert.False(index.GetProperty("maximization").GetBoolean()));
    }

    [Fact]
    public void A_published_function_has_one_index_with_a_scenario_for_each_dimension_and_each_run_s_instance()
    {
        var warnings = Export(
            [
                MadeUpResults.Problem("mine"), Published("bed", 8, 3, 71), Published("bed", 8, 2, 2), Published("bed", 8, 3, 4),
                Published("bed", 8, 2, null),
            ],
            false,
            "15 12");

        Assert.Equal(
            ["bed f8 search 2:2,0 3:4,71", "made-up f20001 search 1:1"], Indices().Select(Summary).Order(StringComparer.Ordinal));
        Assert.Equal(["1 5 7 7", "2 2 7 7"], Data("1_search/data_f8_Bowl/IOHprofiler_f8_DIM2.dat")[1..3]);
        Assert.Contains("could not be set up again", Assert.Single(warnings));
    }

    [Fact]
    public void Two_suites_or_budgets_keep_the_function_s_number_and_are_told_apart_by_the_algorithm_s_name()
    {
        Export(
            [
                Published("bed", 1, 5, 1), Published("bed", 1, 5, 1) with { Label = "long", Budget = 9 },
                Published("mixed", 1, 5, 1), Published("noisy", 101, 5, 1), Published("noisy", 101, 5, 1) with { Label = "twin" },
            ],
            false,
            "15 12");

        Assert.Equal(
            [
                "bed f1 search (bed budget 4) 5:1", "bed f1 search (bed budget 9) 5:1", "mixed f1 search (mixed) 5:1",
                "noisy f101 search (twin) 5:1", "noisy f101 search 5:1",
            ],
            Indices().Select(Summary).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Entries_are_pooled_only_if_they_differ_in_nothing_but_their_instance() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[1, 3], Gen.Int[1, 2], Gen.Int[1, 2], Gen.Int[4, 5]).List[1, 30].Sample(
            drawn =>
            {
                List<ProblemEntry> problems = [.. drawn.Select((one, n) =>
                    (one.Item1 == 0 ? MadeUpResults.Problem("") : Published($"s{one.Item1}", one.Item2, one.Item3, one.Item4))
                    with { Label = $"p{n}", Budget = one.Item5 })];
                var places = IohPlace.Of(new() { Name = "s", Seed = 0, Repeats = 1, Problems = problems, Optimisers = [] });
                return problems
                    .GroupBy(one => (places[one.Label].Function.Id, places[one.Label].Function.Series?.Name, one.Variables.Count))
                    .All(pool => pool.DistinctBy(one => (one.PublishedAs?.Suite, one.Budget)).Count() == 1
                        && pool.DistinctBy(one => places[one.Label].Instance).Count() == pool.Count()
                        && pool.All(one => (one.PublishedAs?.Function ?? pool.Key.Id) == pool.Key.Id));
            },
            seed: "0000000000001");

    [Fact]
    public void Five_hundred_entries_make_an_index_for_each_function_and_few_warnings()
    {
        var warnings = Export(
            [.. Enumerable.Range(0, 500).Select(n => Published("bed", 1 + (n / 20), 2 + (n % 2), 1 + (n % 20 / 2)))],
            false,
            "15",
            "failed");

        Assert.Equal(25, Indices().Count);
        Assert.Equal(2, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("and 497 more", warning));
    }

    private static ProblemEntry Published(string suite, int function, int dimension, int? instance) =>
        MadeUpResults.Problem($"{suite} {function} {dimension} {(object?)instance ?? "hidden"}", dimension) with
        {
            PublishedAs = new(suite, function, "Bowl", instance),
            Anchors = new(100, 10, Provisional: false),
        };

    private static string Summary(JsonElement index) =>
        $"{index.GetProperty("suite")} f{index.GetProperty("function_id")} {index.GetProperty("algorithm").GetProperty("name")} "
        + string.Join(' ', index.GetProperty("scenarios").EnumerateArray().Select(scenario =>
            $"{scenario.GetProperty("dimension")}:"
            + string.Join(',', scenario.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("instance")))));

    private List<string> Export(ProblemEntry[] problems, bool assessed, params string[] repeats)
    {
        using var results = MadeUpResults.Write(scratch.PathTo("out"), problems, repeats);
        return IohExport.Write(results, scratch.PathTo("ioh"), assessed);
    }

    private string[] Data(string path) => File.ReadAllLines(scratch.PathTo($"ioh/{path}"));

    private List<JsonElement> Indices() =>
    [
        .. Directory.GetFiles(scratch.PathTo("ioh"), "*.json", SearchOption.AllDirectories)
            .Select(path => JsonElement.Parse(File.ReadAllText(path))),
    ];
}
