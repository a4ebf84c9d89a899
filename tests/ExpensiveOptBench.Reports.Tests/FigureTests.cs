using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ExpensiveOptBench.Reports.Figures;
using ExpensiveOptBench.Reports.Figures.Drawing;
using ExpensiveOptBench.Results;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public class FigureTests
{
    public static TheoryData<string> AwkwardStudies => [.. Examples.Awkward];

    [Fact]
    public void Each_chart_of_the_page_gets_a_file()
    {
        string[] perProblem = ["scores", "progress", "final-values", "observed", "fidelities"];
        string[] expected =
        [
            "leaderboard-1-scores", "leaderboard-1-progress", "leaderboard-1-wins", "leaderboard-1-solvability",
            "scores-by-problem", "leaderboard-1-attainment",
            .. perProblem.Select(chart => $"problem-1-ward-{chart}"),
            .. perProblem.Select(chart => $"problem-2-clinic-{chart}"),
        ];

        Assert.Equal(expected.Select(name => $"{name}.svg"), Files(Examples.Race(3)).Select(file => file.FileName));
    }

    [Fact]
    public void A_large_sweep_gets_its_summaries_under_names_that_a_paper_can_use()
    {
        var files = Files(Sweeps.TestBed(functions: 4, [2, 5], instances: 3, entrants: 3));

        string[] expected =
        [
            "leaderboard-1-scores", "leaderboard-1-progress", "leaderboard-1-wins", "leaderboard-1-solvability",
            "scores-by-dimension", "scores-by-function", "scores-by-instance", "scores-of-tuned-by-sigma",
            "leaderboard-1-attainment", "attainment-dimension-2", "attainment-dimension-5",
        ];
        Assert.Equal(expected.Select(name => $"{name}.svg"), files.Select(file => file.FileName));
        AssertSound(files);
    }

    [Fact]
    public void Score_against_budget_and_attainment_lie_where_the_axes_say()
    {
        var study = new StoredStudy(Sweeps.Varied("f", ("budget", 100)), Sweeps.Varied("f", ("budget", 150)));

        var charts = Charts(study.Add("f budget=100", "a", 60).Add("f budget=150", "a", 20));

        Assert.Equal([(100, 40), (150, 80)], charts["scores-by-budget.svg"].Values("a", "circle"));
        Assert.Equal([(100, 20), (150, 20), (150, 60)], charts["leaderboard-1-attainment.svg"].Values("a", "polyline")[..3]);
    }

    [Fact]
    public void A_long_varied_label_keeps_all_its_values()
    {
        const string Label = "adaptive-random initialRadius=0.02 globalShare=0.5 replications=4";

        Assert.Equal("adaptive-random ini…=0.02 glo…=0.5 rep…=4", Lettering.Short(Label));
    }

    [Fact]
    public void Keys_with_the_same_letters_or_none_get_files_of_their_own()
    {
        var problems = Examples.HostileLabels[..2]
            .Select(value => Sweeps.Varied("f", ("problem", value), ("é", value), ("../", value)))
            .ToArray();
        var files = Files(new StoredStudy(problems).Add(problems[0].Label, "a", 1).Add(problems[1].Label, "a", 2));

        Assert.Equal(4, files.Count(file => file.FileName.StartsWith("scores-by", StringComparison.Ordinal)));
        AssertSound(files);
    }

    [Fact]
    public void A_score_lies_where_the_axis_says_within_its_interval()
    {
        var study = new StoredStudy(Problem("p")).Add("p", "low", 79, 81).Add("p", "high", 25, 25);

        var chart = Charts(study)["leaderboard-1-scores.svg"];

        Assert.Equal(["high", "low"], chart.TickLabels("y"));
        Assert.Equal([75], chart.Marks("high", "circle").Select(mark => chart.X(mark.X)));
        Assert.Equal([20], chart.Marks("low", "circle").Select(mark => chart.X(mark.X)));

        // The standard error is 1, and Student's t with one degree of freedom is 12.7.
        Assert.Equal([7.3, 32.7], chart.Marks("low", "polyline").Select(mark => chart.X(mark.X)).Distinct());
        Assert.True(chart.Marks("high", "circle")[0].Y < chart.Marks("low", "circle")[0].Y);
    }

    [Fact]
    public void Progress_pools_problems_with_different_checkpoints()
    {
        var study = new StoredStudy(Problem("p", checkpoints: 2), Problem("q")).Add("q", "a", 36, 44);
        study.AddRun("p", "a", Checkpoint(0.5, 66), Checkpoint(1, 17));
        study.AddRun("p", "a", Checkpoint(0.5, 54), Checkpoint(1, 23));

        var chart = Charts(study)["leaderboard-1-progress.svg"];

        // Half way, p scores 40 ± 6 and q nothing yet. At the end they score 80 ± 3 and 60 ± 4.
        Assert.Equal([(0, 0), (50, 20), (100, 70)], chart.Values("a", "polyline"));
        Assert.Equal([0, 23, 72.5, 67.5, 17, 0], chart.Values("a", "polygon").Select(point => point.Y));
    }

    [Fact]
    public void A_run_stays_solved_once_it_has_reached_80()
    {
        var study = new StoredStudy(Problem("p", checkpoints: 2));
        foreach (var (early, late) in new[] { (20, 50), (50, 10), (50, 5), (21, 21) })
        {
            study.AddRun("p", "a", Checkpoint(0.5, early), Checkpoint(1, late));
        }

        var stairs = Charts(study)["leaderboard-1-solvability.svg"].Values("a", "polyline");

        Assert.Equal([(0, 0), (50, 0), (50, 25), (100, 25), (100, 75)], stairs.SkipLast(1));
    }

    [Fact]
    public void Tiles_give_scores_and_wins_with_a_draw_as_half()
    {
        var study = new StoredStudy(Problem("p"), Problem("q"))
            .Add("p", "a", 10, 10, 30, 30).Add("p", "b", 50, 50, 30, 10).Add("q", "b", 0);

        var charts = Charts(study);

        var (scores, wins) = (charts["scores-by-problem.svg"], charts["leaderboard-2-wins.svg"]);
        Assert.Equal(["80", "65", "100"], ((string[])["a, p", "b, p", "b, q"]).Select(scores.TileText));
        Assert.Empty(scores.Marks("a, q", "rect"));
        Assert.Equal(["63", "38"], ((string[])["a, b", "b, a"]).Select(wins.TileText));

        // hsl(207, 65%, 30%), as Python's colorsys converts it.
        Assert.Equal("#1b517e", scores.Parts("b, q", "rect").Single().Attribute("fill")?.Value);
    }

    [Fact]
    public void A_problems_progress_is_the_quartiles_of_feasible_values_between_its_anchors()
    {
        var study = new StoredStudy(Problem("p", checkpoints: 2));
        foreach (var value in new[] { 10, 20, 30, 40, 50 })
        {
            study.AddRun("p", "a", Checkpoint(0.5, value + 40), Checkpoint(1, value));
        }

        study.AddRun("p", "a", Checkpoint(0.5, 1) with { Feasible = false });

        var chart = Charts(study)["problem-1-p-progress.svg"];

        Assert.Equal([(50, 70), (100, 30)], chart.Values("a", "polyline"));
        Assert.Equal([80, 40, 20, 60], chart.Values("a", "polygon").Select(point => point.Y));
        Assert.Equal([100, 100], chart.Values("baseline", "polyline").Select(point => point.Y));
        Assert.Equal([0, 0], chart.Values("best known", "polyline").Select(point => point.Y));
    }

    [Fact]
    public void Runs_are_drawn_at_their_values_and_spending()
    {
        var study = new StoredStudy(Problem("p") with { Fidelities = [new("high", 1), new("low", 0.1m)] }).Add("p", "a", 10, 20);
        study.AddRun("p", "a", Checkpoint(1, 60) with { Feasible = false }).SpentByFidelity = [10, 60];

        var charts = Charts(study);

        var (finals, spending) = (charts["problem-1-p-final-values.svg"], charts["problem-1-p-fidelities.svg"]);
        Assert.Equal([10, 20], finals.Marks("a", "circle").Select(mark => finals.X(mark.X)));
        Assert.Equal([20, 20], finals.Marks("a", "polyline").Select(mark => finals.X(mark.X)));
        Assert.Equal(60, finals.X(finals.Marks("a", "path").Average(mark => mark.X)));
        Assert.Contains("breaks a constraint", finals.Texts("legend"));
        Assert.Equal([(10, 9), (20, 19), (60, 59)], charts["problem-1-p-observed.svg"].Values("a", "circle"));
        Assert.Equal([0, 70], spending.Marks("high", "rect").Select(mark => spending.X(mark.X)));
        Assert.Equal([70, 90], spending.Marks("low", "rect").Select(mark => spending.X(mark.X)));
    }

    [Fact]
    public void A_threshold_problem_shows_both_contours_and_the_median_runs_samples()
    {
        var chart = Charts(Examples.Threshold())["problem-1-edge-contour-1-grid.svg"];

        Assert.Equal([1.5], chart.Values("reference", "path").Select(point => point.X).Distinct());
        Assert.Equal([5], chart.Values("stated", "path").Select(point => point.Y).Distinct());
        Assert.Equal([(0.5, 5)], chart.Values("not above", "circle"));
        Assert.Equal(2, chart.Values("above 480", "polygon")[0].X);
    }

    [Fact]
    public void Twenty_five_entrants_have_the_pages_colours_and_lines_of_their_own()
    {
        var page = File.ReadAllText(Repository.PathTo("src/ExpensiveOptBench.Reports/Html/Page/charts.js"));
        var colours = Regex.Matches(Regex.Match(page, "const COLOURS = .*").Value, "#[0-9a-f]{6}").Select(match => match.Value);

        var chart = Charts(Examples.Race(25))["leaderboard-1-progress.svg"];

        var pens = chart.Texts("legend").Select(entrant => chart.Parts(entrant, "polyline").Single())
            .Select(line => (Colour: line.Attribute("stroke")!.Value, line.Attribute("stroke-dasharray")?.Value)).ToList();
        Assert.Equal(25, pens.Distinct().Count());
        Assert.Equal(colours, pens.Select(pen => pen.Colour).Distinct());
    }

    [Theory]
    [MemberData(nameof(AwkwardStudies))]
    public void Awkward_studies_give_sound_figures(string name) => AssertSound(Files(Examples.AwkwardStudy(name)));

    [Fact]
    public void The_reference_results_give_sound_figures_without_their_evaluations()
    {
        using var results = ResultsFolder.Open(Repository.PathTo("results/reference"));

        var files = FigureSet.Of(new(results.Manifest, results.Runs(), results.Recommendations()), results).ToList();

        AssertSound(files);
        Assert.Contains(files, file => file.FileName.Contains("-contour-"));
    }

    [Fact]
    public void Charts_with_nothing_to_draw_are_left_out()
    {
        var alone = new StoredStudy(Problem("p")) { Amend = manifest => manifest with { ImportedFrom = "elsewhere" } };

        Assert.Empty(Files(Examples.AwkwardStudy("nothing yet")));
        Assert.DoesNotMatch("p-progress|final-values|observed", Names(Examples.AwkwardStudy("all failed")));
        Assert.DoesNotMatch("leaderboard|scores", Names(Examples.AwkwardStudy("constant")));
        Assert.DoesNotMatch("wins|observed", Names(alone.Add("p", "a", 1, 2)));

        static string Names(StoredStudy study) => string.Join(' ', Charts(study).Keys);
    }

    [Fact]
    public void Labels_stay_text()
    {
        var files = Files(Examples.Hostile());

        AssertSound(files);
        Assert.Equal(Examples.HostileLabels, new Chart(files[0].Svg).TickLabels("y"));
    }

    [Fact]
    public void What_XML_cannot_hold_is_spelt_out_or_replaced()
    {
        // The tables cannot store half a surrogate pair, so the label is given after they are read.
        using var study = new StoredStudy(Problem("p")).Add("p", "a", 1, 2);
        study.Report();
        using var results = ResultsFolder.Open(study.Folder);
        var runs = results.Runs().Select(run => run with { Optimiser = "</svg>&x^{2}\0\u001b\n\ud800\uffff😀" });

        var files = FigureSet.Of(new(results.Manifest, runs, results.Recommendations()), results).ToList();

        AssertSound(files);
        Assert.Equal(["</svg>&x^{2}\\u0000\\u001b \ufffd\ufffd😀"], new Chart(files[0].Svg).TickLabels("y"));
    }

    [Fact]
    public void File_names_are_safe_and_differ_on_any_file_system()
    {
        string[] labels = ["../up", "a/b", "é中", "CON", "con", new('x', 300)];
        var study = new StoredStudy([.. labels.Select(label => Problem(label))]);
        Array.ForEach(labels, label => study.Add(label, "a", 1));

        var files = Files(study);

        AssertSound(files);
        string[] stems = ["1-up", "2-a-b", "3", "4-con", "5-con", $"6-{new string('x', 40)}"];
        Assert.Equal(
            stems.Select(stem => $"problem-{stem}-observed.svg"),
            files.Select(file => file.FileName).Where(name => name.Contains("observed")));
    }

    [Fact]
    public void The_bytes_are_the_same_in_any_culture()
    {
        var (usual, other) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (other.NumberFormat.NumberDecimalSeparator, other.NumberFormat.NegativeSign) = (",", "~");
        var expected = All();

        CultureInfo.CurrentCulture = other;
        try
        {
            Assert.Equal(expected, All());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        static List<(string, string)> All() =>
            [.. Files(Examples.Race(3)), .. Files(Examples.Threshold()), .. Files(Examples.AwkwardStudy("extreme"))];
    }

    private static List<(string FileName, string Svg)> Files(StoredStudy study)
    {
        using (study)
        {
            study.Report();
            using var results = ResultsFolder.Open(study.Folder);
            return [.. FigureSet.Of(new(results.Manifest, results.Runs(), results.Recommendations()), results)];
        }
    }

    private static Dictionary<string, Chart> Charts(StoredStudy study) =>
        Files(study).ToDictionary(file => file.FileName, file => new Chart(file.Svg));

    private static void AssertSound(List<(string FileName, string Svg)> files)
    {
        string[] inert = ["svg", "g", "title", "text", "rect", "circle", "polygon", "polyline", "path"];
        Assert.Distinct(files.Select(file => file.FileName));
        foreach (var (name, svg) in files)
        {
            Assert.Matches(@"^[a-z0-9]+(-[a-z0-9]+)+\.svg$", name);
            Assert.DoesNotMatch("NaN|Infinity|∞|\r", svg);
            var elements = XDocument.Parse(svg).Descendants().ToList();
            Assert.All(elements, element => Assert.Contains(element.Name.LocalName, inert));
            Assert.All(elements.Attributes(), attribute => Assert.DoesNotMatch(@"^on|href|style|url\(", attribute.ToString()));
            Assert.NotEmpty(new Chart(svg).Texts("title"));
        }
    }
}
