using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Markdig;
using Sylvan.Data.Csv;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class FormatTests
{
    public static TheoryData<string> Awkward => [.. Examples.Awkward];

    [Theory]
    [MemberData(nameof(Awkward))]
    public void Every_format_renders_an_awkward_study(string name)
    {
        using var study = Examples.AwkwardStudy(name);
        var report = study.Report();

        foreach (var format in Enum.GetValues<ReportFormat>())
        {
            foreach (var text in new[] { report.Render(format), report.Render(format, new(1, 50)) })
            {
                Assert.EndsWith("\n", text);
                Assert.DoesNotMatch("NaN|Infinity|∞", format == ReportFormat.Html ? PageDataOf(text).ToString() : text);
            }
        }
    }

    [Theory]
    [InlineData("one repeat", "Too few repeats")]
    [InlineData("all failed", "a on p failed in 1 of 1 run: Crash.")]
    [InlineData("nothing yet", "Unfinished: 0 of")]
    [InlineData("shard", "shard 0/3")]
    [InlineData("constant", "p ranks no one")]
    public void The_notes_say_what_is_awkward(string name, string note)
    {
        using var study = Examples.AwkwardStudy(name);

        Assert.Contains(note, study.Table());
    }

    [Fact]
    public void Json_has_the_keys_that_scripts_rely_on()
    {
        using var study = new StoredStudy(Problem("p"));
        foreach (var (value, seconds) in new[] { (10, 1), (20, 2), (60, 6) })
        {
            study.AddRun("p", "a", Checkpoint(1, value, seconds));
        }

        var json = study.Json();
        Assert.StartsWith(
            """{"problem":"p","optimiser":"a","runs":3,"failed":0,"mean":30,"median":20,"score":70,"""
                + "\"bestObserved\":29,\"optimiserSeconds\":3,",
            JsonSerializer.Serialize(json.GetProperty("cells")[0]));
        Assert.Equal(
            ["optimiser", "rank", "score", "low", "high"],
            json.GetProperty("optimisers")[0].EnumerateObject().Take(5).Select(key => key.Name));
        Assert.Equal(
            """{"beds":3,"policy":"divert"}""",
            JsonSerializer.Serialize(json.GetProperty("problems")[0].GetProperty("bestPlan").GetProperty("point")));
    }

    [Fact]
    public void Labels_stay_text_in_json()
    {
        using var study = Examples.Hostile();

        Assert.Equal(
            Examples.HostileLabels,
            study.Json().GetProperty("cells").EnumerateArray().Select(c => c.GetProperty("optimiser").GetString()));
    }

    [Fact]
    public void Labels_stay_text_in_the_terminal()
    {
        using var study = Examples.Hostile();
        var text = study.Table();

        Assert.All(Examples.HostileLabels, label => Assert.Contains($"  {label}  ", text));
        Assert.Contains(@"\u001b[2J[red]=cmd|x # next line", text);
        Assert.DoesNotContain(text, character => char.IsControl(character) && character != '\n');
    }

    [Fact]
    public void A_long_label_is_neither_cut_nor_wrapped_and_usual_tables_fit_a_hundred_columns()
    {
        var label = string.Join(' ', Enumerable.Repeat("long", 60));
        using var wide = new StoredStudy(Problem("p")).Add("p", label, 10);
        using var usual = Examples.Race(3);

        Assert.Contains(label + "   90.0", wide.Table());
        Assert.All(usual.Table().Split('\n').TakeWhile(line => line != "Notes"), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public void Labels_stay_text_when_a_markdown_processor_reads_them()
    {
        using var study = Examples.Hostile();
        var pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().Build();
        var html = Markdown.ToHtml(study.Report().Render(ReportFormat.Markdown), pipeline);

        var tags = Regex.Matches(html, @"<(\w+)").Select(tag => tag.Groups[1].Value).Distinct().Order();
        Assert.Equal(["h1", "h2", "li", "p", "table", "tbody", "td", "th", "thead", "tr", "ul"], tags);
        var cells = Regex.Matches(html, "<td[^>]*>(.*?)</td>")
            .Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value)).ToList();
        Assert.All(Examples.HostileLabels, label => Assert.Contains(label, cells));
    }

    [Fact]
    public void Labels_stay_text_in_csv_and_never_start_a_formula()
    {
        using var study = Examples.Hostile();
        using var csv = CsvDataReader.Create(new StringReader(study.Report().Render(ReportFormat.Csv)));

        foreach (var (place, label) in Examples.HostileLabels.SkipLast(1).Index())
        {
            Assert.True(csv.Read());
            Assert.Equal(label[0] is '=' or '-' ? "'" + label : label, csv["optimiser"]);
            Assert.Equal(place + 0.25, csv.GetDouble(csv.GetOrdinal("mean")));
        }
    }

    [Fact]
    public void Labels_stay_text_in_latex()
    {
        using var study = Examples.Hostile();
        var text = study.Report().Render(ReportFormat.Latex);

        Assert.Contains(@"& \textbackslash{}input\{x\}\_\$\&\%\#\textasciitilde{}\textasciicircum{} &", text);
        Assert.Contains(@"& \textless{}/script\textgreater{}\textless{}b\textgreater{} &", text);
        Assert.Contains(@"& a\textbar{}b &", text);
        Assert.Contains("& a{-}{-}b &", text);
        Assert.All(text.Split('\n').TakeWhile(line => line.Length > 0), line => Assert.StartsWith("% ", line));
    }

    [Fact]
    public void Saving_adds_two_files_whatever_the_labels_and_gives_the_same_bytes_again()
    {
        using var study = Examples.Hostile();
        var report = study.Report();
        var before = Directory.GetFileSystemEntries(study.Folder);

        report.Save();

        Assert.Equal(
            ["leaderboard.md", "report.html"],
            Directory.GetFileSystemEntries(study.Folder).Except(before).Select(Path.GetFileName).Order());
        Assert.Equal(study.Report().Render(ReportFormat.Html), File.ReadAllText(Path.Combine(study.Folder, "report.html")));
    }

    [Fact]
    public void A_threshold_map_holds_the_median_runs_contour_and_samples()
    {
        using var study = Examples.Threshold();
        var map = MapOf(study);

        var run = map.GetProperty("runs")[0];
        Assert.Equal([1.5], Distinct(map.GetProperty("reference").GetProperty("x")));
        Assert.Equal([0, 10, 20], Distinct(map.GetProperty("reference").GetProperty("y")));
        Assert.Equal([5], Distinct(run.GetProperty("contour").GetProperty("y")));
        Assert.Equal(
            """[{"x":2,"y":15,"objective":500},{"x":0.5,"y":5,"objective":400}]""",
            run.GetProperty("samples").GetRawText());

        static IEnumerable<double> Distinct(JsonElement line) =>
            line.Deserialize<double?[]>()!.OfType<double>().Distinct().Order();
    }

    [Fact]
    public void A_folder_without_its_evaluations_still_shows_the_contours()
    {
        using var study = Examples.Threshold();
        study.Report();
        File.Delete(Path.Combine(study.Folder, "evaluations.parquet"));

        var run = MapOf(study).GetProperty("runs")[0];
        Assert.Equal(0, run.GetProperty("samples").GetArrayLength());
        Assert.NotEqual(0, run.GetProperty("contour").GetProperty("x").GetArrayLength());
    }

    private static JsonElement MapOf(StoredStudy study) =>
        PageDataOf(study.Report().Render(ReportFormat.Html)).GetProperty("problems")[0].GetProperty("map");

    private static JsonElement PageDataOf(string html) =>
        JsonElement.Parse(Regex.Match(html, """<script id="data" type="application/json">(.*?)</script>""").Groups[1].Value);
}
