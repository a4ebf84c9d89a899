using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class StudyFileTests : IDisposable
{
    private static readonly string Plugins =
        $"\"pluginPaths\": [{JsonSerializer.Serialize(typeof(StudyFileTests).Assembly.Location)}]";

    private readonly Scratch scratch = new();

    public enum Shape
    {
        Flat,
        VeryRound,
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1251, "Больница", "", 1)]
    [InlineData(1251, "ward", "Больница", 0)]
    [InlineData(1252, "Größe", "", 0)]
    public void Text_in_another_scripts_code_page_is_pointed_out(int codePage, string name, string comment, int warnings)
    {
        var text = $$"""{ /* {{comment}} */ "name": "{{name}}", {{Plugins}}, "problems": ["line"], "optimisers": ["still"] }""";
        File.WriteAllBytes(
            scratch.PathTo("bench.json"), CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text));

        using var study = Study.Load(scratch.PathTo("bench.json"));

        Assert.Equal(warnings, study.Warnings.Count(warning => warning.Contains("bench.json:1: ") && warning.Contains("UTF-8")));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void A_study_as_people_save_it_is_the_clean_one(string encodingName, bool mark)
    {
        var text = $$"""
            // Größe
            { "Name": "é中", /* why not */ "seed": 3.0, "repeats": 1e1, {{Plugins}},
              "problems": [{ "use": "line", "options": { "shape": "veryRound", }, },], "optimisers": ["still",], }
            """.ReplaceLineEndings("\r\n");
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(scratch.PathTo("bench.json"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        using var study = Study.Load(scratch.PathTo("bench.json"));

        Assert.Equal(("é中", 3, 10), (study.Name, study.Manifest.Seed, study.Manifest.Repeats));
    }

    [Theory]
    [InlineData(""" "shape": "round" """, "\"shape\" must be one of flat, very-round, not \"round\"")]
    [InlineData(""" "size": 0.5 """, "\"size\" must be a number from 1 up to 9, not 0.5")]
    [InlineData(""" "size": "2" """, "Write it without quotes")]
    [InlineData(""" "size": "120,000,000" """, "no commas")]
    [InlineData(""" "size": "0,5" """, "a point for decimals")]
    [InlineData(""" "size": 2, "size": 3 """, "given twice")]
    [InlineData(""" "counts": [1, 2.5] """, "an item of \"counts\" must be a whole number")]
    [InlineData(""" "size": 9 """, "problem \"line\": the plug-in threw InvalidOperationException: too long")]
    public void An_option_in_error_is_explained_on_its_line(string options, string error) =>
        Assert.Matches(
            $"bench.json:2: .*{System.Text.RegularExpressions.Regex.Escape(error)}",
            ErrorsOf(
                $$"""
                { {{Plugins}}, "optimisers": ["still"],
                  "problems": [{ "use": "line", "options": { {{options}} } }] }
                """));

    [Theory]
    [InlineData("{\n\"seed\": 1\n\"repeats\": 2 }", ":3: not valid JSON")]
    [InlineData("{ \"pluginPaths\": [\"C:\\plugins\"] }", "Write paths with /")]
    [InlineData("{ \"name\": \"\\ud800\" }", "half of a character")]
    [InlineData("[]", "the study must be an object")]
    [InlineData("{}", "has no problems")]
    [InlineData("{ \"repeats\": 1e9 }", "from 1 up to 10000")]
    [InlineData("{ \"budget\": 1e30 }", "above 0 up to 1000000000")]
    public void A_file_that_is_no_study_is_refused_with_the_cause(string text, string error) =>
        Assert.Contains(error, ErrorsOf(text));

    [Fact]
    public void Limits_on_size_and_nesting_are_stated()
    {
        Assert.Contains("limit of 32 levels", ErrorsOf(new string('[', 100_000)));
        Assert.Contains("8", ErrorsOf(new string(' ', StudyFile.LargestFile + 1)));
    }

    [Fact]
    public void A_study_runs_in_the_callers_process()
    {
        using var study = Study.Load(
            scratch.Write(
                "bench.json",
                $$"""
                { {{Plugins}}, "repeats": 2, "budget": 3, "problems": [{ "use": "line", "options": { "size": 4 } }], "optimisers": ["still"] }
                """));
        List<StudyProgress> reports = [];

        using var results = study.Run(new() { Folder = scratch.PathTo("out"), Progress = reports.Add });

        Assert.Equal([(Status.Ok, 2.0), (Status.Ok, 2.0)], results.Runs().Select(run => (run.Status, run.Value!.Value)));
        Assert.All(results.Evaluations(), evaluation => Assert.Equal([2], evaluation.X));
        Assert.Equal((2, 1.0), (reports[^1].Ended, reports[^1].Share));
    }

    private string ErrorsOf(string text) =>
        Assert.Throws<InputException>(() => Study.Load(scratch.Write("bench.json", text))).Message;

    public sealed record LineOptions([Range(1, 9)] double Size = 1, Shape Shape = Shape.Flat, int[]? Counts = null);

    [Problem("line", "1.0", "The identity.")]
    public sealed class Line(LineOptions options) : IProblem
    {
        public ProblemInfo Info { get; } =
            options.Size < 9
                ? new(new Space([Variable.Continuous("x", 0, options.Size)]))
                : throw new InvalidOperationException("too long");

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0];
    }

    [Optimiser("still", "1.0", "Never leaves the start.")]
    public sealed class Still(OptimiserContext context) : IOptimiser
    {
        public IReadOnlyList<Request> Ask() => [new(context.Space.Start)];

        public void Tell(IReadOnlyList<Observation> observations) { }
    }
}
