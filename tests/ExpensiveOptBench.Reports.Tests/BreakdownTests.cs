using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using Sylvan.Data.Csv;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;
using static ExpensiveOptBench.Reports.Tests.Sweeps;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class BreakdownTests
{
    [Fact]
    public void Scores_are_averaged_within_each_value_of_each_key_with_intervals_over_repeats()
    {
        using var study = Square();
        var json = study.Json();

        Assert.Equal(["dimension", "function", "group"], Keys(json));
        Assert.Equal([("5", 80), ("10", 40)], Scores(json, "dimension", "a"));
        Assert.Equal([("1", 70), ("8", 50)], Scores(json, "function", "a"));
        Assert.Equal([("easy", 70), ("hard", 50)], Scores(json, "group", "a"));

        // The repeats' means are 79 and 81, and Student's t with one degree of freedom is 12.7.
        Assert.Contains("| a | 80.0 (67.3-92.7) | 40.0 (27.3-52.7) |", study.Report().Render(ReportFormat.Markdown));
        Assert.Contains(@"a & 80.0 (67.3-92.7) & 40.0 (27.3-52.7) \\", study.Report().Render(ReportFormat.Latex));
        Assert.Contains("Scores by dimension, function and group are not tested", study.Table());
    }

    [Fact]
    public void A_slice_agrees_with_the_leaderboard_of_just_its_problems()
    {
        using var study = TestBed(functions: 2, [2, 5], instances: 4, entrants: 3);
        var slice = Slices(study.Json(), "dimension").Last();

        var labels = study.Report().Leaderboards[0].Problems;
        study.View = new(Problems: [.. labels.Where(label => label.Contains("dimension=5"))]);

        Assert.Equal(
            study.Report().Leaderboards[0].Standings.Select(one => (one.Optimiser, one.Score, one.Low!.Value, one.High!.Value)),
            slice.GetProperty("scores").EnumerateArray()
                .Select(one => (Text(one, "optimiser"), Number(one, "score"), Number(one, "low"), Number(one, "high"))));
    }

    [Fact]
    public void An_entrant_has_no_score_where_it_missed_a_problem()
    {
        using var study = Square().Add("f function=1 dimension=5", "b", 0, 0).Add("f function=8 dimension=5", "b", 10, 10);

        Assert.Equal([("5", 95)], Scores(study.Json(), "dimension", "b"));
        Assert.Empty(Scores(study.Json(), "function", "b"));
        Assert.Contains("A dash marks an entrant that did not enter", study.Table());
    }

    [Fact]
    public void An_option_is_averaged_over_the_others_on_the_problems_that_all_its_entries_entered()
    {
        Origin[] origins =
            [.. from size in (int[])[8, 4] from mode in "xy" select OriginOf("es", ("size", size), ("mode", mode))];
        using var study = new StoredStudy(Problem("p"), Problem("q")).WithEntrants(origins).Add("q", LabelOf(origins[0]), 99);
        foreach (var (origin, value) in origins.Zip([10.0, 20, 30, 60]))
        {
            study.Add("p", LabelOf(origin), value);
        }

        Assert.Equal([("4", 55), ("8", 85)], Scores(study.Json(), "size", "es"));
        Assert.Equal([("x", 80), ("y", 60)], Scores(study.Json(), "mode", "es"));
        Assert.Contains("Score of es by size", study.Table());
    }

    [Fact]
    public void Families_keep_their_options_apart_and_entries_of_one_plug_in_give_its_dimensions()
    {
        var problems = new[] { ("small", "f", 2), ("large", "f", 9), ("other", "g", 2) }.SelectMany(family =>
            Enumerable.Range(1, 2).Select(function =>
                Varied(family.Item1, ("function", function)) with { Id = family.Item2, Variables = Variables(family.Item3) }))
            .ToArray();
        using var study = new StoredStudy(problems);
        Array.ForEach(problems, problem => study.Add(problem.Label, "a", problem.Variables.Count));
        var json = study.Json();

        Assert.Equal([("2", 98), ("9", 91)], Scores(json, "dimension", "a"));
        Assert.Equal([("f 1", 94.5), ("f 2", 94.5), ("g 1", 98), ("g 2", 98)], Scores(json, "function", "a"));
        Assert.Equal([("small", 98), ("large", 91), ("other", 98)], Scores(json, "family", "a"));
    }

    [Fact]
    public void A_reader_is_warned_where_the_dimensions_hold_different_problems()
    {
        ProblemEntry[] problems = [Varied("f", ("dimension", 2)), Varied("f", ("dimension", 5)), Varied("g", ("dimension", 5))];
        using var study = new StoredStudy(problems);
        using var even = Square();
        Array.ForEach(problems, problem => study.Add(problem.Label, "a", 1));

        Assert.Contains("Not every dimension has the same problems", study.Table());
        Assert.DoesNotContain("Not every", even.Table());
    }

    [Theory]
    [InlineData("care 1.0", "care 1.0", "")]
    [InlineData("care 1.0", "operations 1.0", "suite")]
    public void Suites_are_compared_only_if_there_are_several(string first, string last, string keys)
    {
        string[] suites = [first, first, last];
        using var study = new StoredStudy(
            [.. suites.Select((suite, n) => Problem($"p{n}") with { Origin = new($"p{n}") { Suite = suite } })]);
        study.Add("p0", "a", 1).Add("p1", "a", 2).Add("p2", "a", 3);

        Assert.Equal(keys, string.Concat(Keys(study.Json())));
    }

    [Fact]
    public void Csv_ends_with_what_groups_a_cell_and_keeps_varied_text_from_being_a_formula()
    {
        var problem = Varied("f", ("shift", -1), ("mode", "=1+1")) with { Group = "easy" };
        var entrant = OriginOf("es", ("size", 4));
        using var study = new StoredStudy(problem).Add(problem.Label, LabelOf(entrant), 1).WithEntrants(entrant);
        using var csv = CsvDataReader.Create(new StringReader(study.Report().Render(ReportFormat.Csv)));

        Assert.True(csv.Read());
        Assert.Equal(
            [
                "commonestCause:", "family:f", "suite:", "group:easy", "dimension:2", "budget:100", "optimiserFamily:es",
                "problemVaried.shift:-1", "problemVaried.mode:'=1+1", "optimiserVaried.size:4",
            ],
            Enumerable.Range(27, csv.FieldCount - 27).Select(column => $"{csv.GetName(column)}:{csv.GetString(column)}"));
    }

    [Fact]
    public void Varied_values_stay_text_in_headings()
    {
        var problems = new[] { "<b>|x", "\u001b[2J" }.Select(mode => Varied("f", ("mode", mode))).ToArray();
        using var study = new StoredStudy(problems).Add(problems[0].Label, "a", 1).Add(problems[1].Label, "a", 2);

        Assert.Contains(@"| Optimiser | &lt;b&gt;\|x | \\u001b\[2J |", study.Report().Render(ReportFormat.Markdown));
        Assert.Contains(@"Optimiser  <b>|x  \u001b[2J", study.Table());
    }

    // In five dimensions "a" scores 90 and 70, and in ten 50 and 30, each give or take 1.
    private static StoredStudy Square()
    {
        var cells = (
            from function in (int[])[1, 8]
            from dimension in (int[])[10, 5]
            let problem = Varied("f", ("function", function), ("dimension", dimension))
            select (Problem: problem with { Group = function == 1 ? "easy" : "hard" },
                Value: (function == 1 ? 10 : 30) + (dimension == 5 ? 0 : 40))).ToList();
        var study = new StoredStudy([.. cells.Select(cell => cell.Problem)]);
        cells.ForEach(cell => study.Add(cell.Problem.Label, "a", cell.Value - 1, cell.Value + 1));
        return study;
    }

    private static string Text(JsonElement element, string key) => element.GetProperty(key).GetString()!;

    private static double Number(JsonElement element, string key) => element.GetProperty(key).GetDouble();

    private static IEnumerable<string> Keys(JsonElement json) =>
        json.GetProperty("breakdowns").EnumerateArray().Select(breakdown => Text(breakdown, "key"));

    private static JsonElement.ArrayEnumerator Slices(JsonElement json, string key) =>
        json.GetProperty("breakdowns").EnumerateArray().Single(one => Text(one, "key") == key)
            .GetProperty("slices").EnumerateArray();

    private static IEnumerable<(string, double)> Scores(JsonElement json, string key, string entrant) =>
        from slice in Slices(json, key)
        from score in slice.GetProperty("scores").EnumerateArray()
        where Text(score, "optimiser") == entrant
        select (Text(slice, "value"), Math.Round(Number(score, "score"), 9));
}
