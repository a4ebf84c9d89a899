using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>Reading a problem's history from a CSV file or a results folder.</summary>
public sealed class HistoryFileTests : IDisposable
{
    private const string Header = "rate,beds,rule,cutoff,objective,wait\n";
    private const string Clean = Header + "0.5,20,fifo,,7.25,30\n0.25,40,triage,0.75,-3,31.5\n";

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Fact]
    public void Rows_become_records_in_the_problems_own_sign_with_replications_numbered_by_point()
    {
        using var study = Load("""
            note,Objective,rule,beds,rate,cutoff,wait,fidelity
            a,7,fifo,20,0.5,,30,
            b,8,FIFO,20,0.5,0.9,31,high
            c,9,triage,20,0.5,0.9,32,
            d,6,fifo,20,0.5,NA,33,low
            """);

        var earlier = Earlier(study);
        Assert.Equal(
            [(0, 0L, 7.0), (0, 1, 8), (0, 0, 9), (1, 0, 6)], earlier.Select(r => (r.Fidelity, r.Replication, r.Objective)));
        Assert.Equal([0.5, 20, 0, 0.5], earlier[1].X);
        Assert.Equal([0.5, 20, 1, 0.9], earlier[2].X);
        Assert.Equal([double.NaN, 30], earlier[0].Outputs);
        Assert.Empty(study.Warnings);
        Assert.Equal(
            "History of \"ward\": 4 of 4 rows of old.csv are used. Ignored columns: note. Outputs that it does not give: queue.",
            study.Definition.Histories.Single().Notice);
    }

    [Theory]
    [InlineData("1.5,20,fifo,,1,30", "outside the bounds: \"rate\" is \"1.5\", but must be a number from 0 to 1")]
    [InlineData("0.1,25,fifo,,1,30", "off the grid: \"beds\" is \"25\", but must be a number from 10 to 100 in steps of 10")]
    [InlineData("0.1,20,lifo,,1,30", "outside the bounds: \"rule\" is \"lifo\", but must be one of fifo, triage")]
    [InlineData("0.1,20,0,,1,30", "outside the bounds: \"rule\" is \"0\", but must be one of fifo, triage")]
    [InlineData("0.1,20,triage,,1,30", "incomplete: \"cutoff\" is empty, but must be a number from 0 to 1")]
    [InlineData("0.1,20,fifo,,1,", "incomplete: it has no number for \"wait\", which has a limit")]
    [InlineData("1,100,fifo,,1,30", "breaking a linear constraint: constraint \"money\" is broken by 50")]
    [InlineData("0.1,20,fifo,,,30", "failed: its objective is empty")]
    [InlineData("0.1,20,fifo,,NaN,30", "failed: its objective is \"NaN\", which is no number")]
    [InlineData("0.1,20,fifo,,#DIV/0!,30", "failed: its objective is \"#DIV/0!\", which is no number")]
    [InlineData("0.50,20,fifo,0.1,7.25,30", "doubled: it repeats line 2")]
    public void A_row_that_cannot_be_used_is_named_with_its_line_and_cause(string row, string cause)
    {
        using var study = Load($"{Clean}\n{row}\n");

        Assert.Equal([$"old.csv:5: left out as {cause}."], study.Warnings);
        Assert.Equal([7.25, -3], Earlier(study).Select(record => record.Objective));
    }

    [Fact]
    public void Equal_results_from_other_seeds_are_replications_and_a_status_marks_a_failure()
    {
        using var study = Load("seed,status," + Header + string.Concat(
            "1,ok 2,ok 1,ok 3,Failed".Split(' ').Select(start => $"{start},0.5,20,fifo,,7,30\n")));

        Assert.Equal([0L, 1], Earlier(study).Select(record => record.Replication));
        Assert.Equal(
            ["old.csv:4: left out as doubled: it repeats line 2.", "old.csv:5: left out as failed: its status is \"Failed\"."],
            study.Warnings);
    }

    [Fact]
    public void Many_bad_rows_take_a_few_lines_and_the_results_folder_names_them_all()
    {
        using var study = Load(Clean + string.Concat(Enumerable.Repeat("2,20,fifo,,1,30\n", 500)));
        var settings = new RunSettings { Folder = workshop.PathTo("out"), Workers = 1 };
        using var results = study.Run(settings, TestContext.Current.CancellationToken);

        Assert.Equal(4, study.Warnings.Count);
        Assert.StartsWith("old.csv: 497 more rows are left out as outside the bounds, on lines 7-503.", study.Warnings[3]);
        Assert.Equal(500, File.ReadAllLines(workshop.PathTo("out/history-left-out.txt")).Length);
        Assert.Equal([7.25, -3], results.History(results.Manifest.Problems[0]).Select(row => row.Objective));
    }

    [Theory]
    [InlineData(Header + "2,20,fifo,,1,30\n", "old.csv: the history has no usable row.", "old.csv:2: left out as outside")]
    [InlineData("rate,beds,rule,cutoff,objective\n0.5,20,fifo,,1\n", "old.csv:1: ", "no column is called \"wait\"")]
    [InlineData("rate;beds;rule;cutoff;objective;wait\n1;20;fifo;;1,234;30\n", "old.csv:2: ", "is ambiguous")]
    public void A_file_that_cannot_serve_is_an_error(string text, string first, string second)
    {
        var message = Assert.Throws<InputException>(() => Load(text)).Message;

        Assert.Contains(first, message);
        Assert.Contains(second, message);
    }

    [Fact]
    public void A_file_saved_by_a_spreadsheet_is_the_same_history()
    {
        using var clean = Load(Clean);
        var saved = "Trials\r\n\r\n" + Clean.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n");
        File.WriteAllText(workshop.PathTo("saved.csv"), saved, Encoding.Unicode);
        using var other = Open(Ward("saved.csv"));

        Assert.Equal(clean.Manifest.Problems[0].Files, other.Manifest.Problems[0].Files);
        Assert.Single(other.Manifest.Problems[0].Files);
    }

    [Theory]
    [InlineData("old.csv", "changed.csv", "reads the history, which has changed")]
    [InlineData("old.csv", null, "had a history and now has none")]
    [InlineData(null, "old.csv", "had no history and now has one")]
    [InlineData(null, "out", "is the study's history")]
    public void A_folder_is_not_resumed_with_another_history(string? before, string? after, string refusal)
    {
        File.WriteAllText(workshop.PathTo("old.csv"), Clean);
        File.WriteAllText(workshop.PathTo("changed.csv"), Clean.Replace("7.25", "7.5"));
        workshop.Run(Ward(before));

        Assert.Contains(refusal, Assert.Throws<ResultsException>(() => workshop.Run(Ward(after))).Message);
    }

    [Fact]
    public void A_folder_gives_each_replication_of_its_searches_once_and_nothing_of_its_assessments()
    {
        var stored = workshop.Run("""
            "repeats": 2, "budget": 5, "problems": [{ "use": "ramp", "as": "before", "options": { "noise": 0.1 } }],
            "optimisers": ["walker", { "use": "walker", "as": "twin" }]
            """);
        using var study = Open(Ramp("out", noise: 0.1));

        Assert.Equal(20, stored.Evaluations.Count);
        Assert.Equal(
            stored.Evaluations.Where(row => row.RunId.Contains("twin")).Select(row => (row.X[0], row.Objective!.Value)),
            Earlier(study).Select(record => (record.X[0], record.Objective)));
        Assert.Equal(
            "out: evaluation 0 of before/walker/000: left out as doubled: it repeats evaluation 0 of before/twin/000.",
            study.Warnings[0]);
        Assert.DoesNotContain(study.Warnings, warning => warning.Contains("since those runs"));
    }

    [Fact]
    public void A_folder_is_matched_by_names_after_the_bounds_and_choices_have_changed()
    {
        File.WriteAllText(workshop.PathTo("old.csv"), Clean);
        var stored = workshop.Run(Ward("old.csv"));
        using var study = Open(Ward("out").Replace("\"use\": \"ward\"", "\"use\": \"ward\", \"options\": { \"revised\": true }"));

        // The file's second row comes by way of the folder's own history. Its first has too few beds now.
        Assert.Equal([0.75, 0, 40, 0.25], Earlier(study)[0].X);
        Assert.Equal(
            stored.Evaluations.Where(row => row.X[1] >= 30).Select(row => row.Objective!.Value).Prepend(-3),
            Earlier(study).Select(record => record.Objective));
        Assert.All(Earlier(study).Skip(1), record => Assert.Equal(record.X[2] + 1 - record.X[1], record.Objective));
        Assert.StartsWith("out: since those runs, the problem has other options.", study.Warnings[0]);
    }

    [Fact]
    public void An_unfinished_folder_gives_what_its_journal_holds()
    {
        workshop.RunUntil(6, Ramp(history: null, noise: 0));
        using var study = Open(Ramp("out", noise: 0));

        Assert.Equal(workshop.Calls.Select(call => call.X), Earlier(study).Select(record => record.X[0]));
        Assert.Contains("its study is unfinished", Assert.Single(study.Warnings));
    }

    private static IReadOnlyList<EvaluationRecord> Earlier(Study study) =>
        study.Definition.Problem(study.Manifest.Problems[0].Label).Earlier;

    private static string Ward(string? history) => $$"""
        "repeats": 1, "budget": 8, "optimisers": ["sprinkle"],
        "problems": [{ "use": "ward", "history": {{JsonSerializer.Serialize(history)}} }]
        """;

    private static string Ramp(string? history, double noise) => $$"""
        "repeats": 1, "budget": 20, "optimisers": ["walker"],
        "problems": [{ "use": "ramp", "history": {{JsonSerializer.Serialize(history)}},
                       "options": {{JsonSerializer.Serialize(new { noise })}} }]
        """;

    private Study Load(string csv)
    {
        File.WriteAllText(workshop.PathTo("old.csv"), csv);
        return Open(Ward("old.csv"));
    }

    private Study Open(string study)
    {
        var plugins = JsonSerializer.Serialize(typeof(Workshop).Assembly.Location);
        File.WriteAllText(workshop.PathTo("next.json"), $"{{ \"pluginPaths\": [{plugins}], {study} }}");
        return Study.Load(workshop.PathTo("next.json"));
    }

    /// <param name="Revised">Whether its variables and choices are in the opposite order, and it has 30 beds at least.</param>
    public sealed record WardOptions(bool Revised = false);

    [Problem("ward", "1.0", "The objective is the beds, and one more under triage.")]
    public sealed class WardProblem(WardOptions options) : IProblem
    {
        public ProblemInfo Info { get; } = new(SpaceOf(options.Revised))
        {
            Goal = Goal.Maximise,
            Fidelities = [Fidelity.High, new("low", 0.5m)],
            Outputs = ["queue", "wait"],
            StochasticConstraints = [new("wait", 35)],
            Assessment = new() { Checkpoints = 1, FinalReplications = 2, BaselinePoints = 0 },
        };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => new(point[1] + point[2], 0, 30);

        private static Space SpaceOf(bool revised)
        {
            Variable[] variables =
            [
                Variable.Continuous("rate", 0, 1),
                Variable.Stepped("beds", revised ? 30 : 10, 100, 10),
                Variable.Categorical("rule", revised ? ["triage", "fifo"] : ["fifo", "triage"]),
                Variable.Continuous("cutoff", 0, 1).StartingAt(0.5).When("rule", "triage"),
            ];
            return revised
                ? new(Enumerable.Reverse(variables))
                : new(variables, [LinearConstraint.AtMost("money", [100, 1, 0, 0], 150)]);
        }
    }

    [Optimiser("sprinkle", "1.0", "Random points.")]
    public sealed class Sprinkle(OptimiserContext context) : IOptimiser
    {
        public IReadOnlyList<Request> Ask() => [new(context.Space.Sample(context.Random))];

        public void Tell(IReadOnlyList<Observation> observations)
        {
        }
    }
}
