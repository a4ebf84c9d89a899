using System.Xml.Linq;
using ExpensiveOptBench.Reports.Advising;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ExpensiveOptBench.Reports.Tests;

[Long]
public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    private static readonly string[] Charts =
    [
        "scores", "progress", "heat-map", "wins", "solvability", "attainment", "prospects",
        "value-progress", "final-values", "observed", "fidelities",
    ];

    [Theory]
    [InlineData(3, 1280)]
    [InlineData(25, 380)]
    public async Task Every_chart_is_drawn_offline_and_the_page_fits_its_window(int entrants, int width)
    {
        using var study = Examples.Race(entrants);
        var (page, complaints) = await browser.Open(study, width);

        var drawn = await page.EvalOnSelectorAllAsync<string[]>("figure:has(.trace path[d])", "all => all.map(one => one.id)");
        Assert.Equal(Charts, drawn);
        await Expect(page.Locator("#standings tbody tr")).ToHaveCountAsync(entrants);
        await Expect(page.Locator("#wins .point")).ToHaveCountAsync(entrants * (entrants - 1));
        await Expect(page.Locator("#plan dl")).ToHaveTextAsync("beds3policydivert");
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task The_controls_change_what_is_shown_and_save_it()
    {
        using var study = Examples.Race(3);
        var (page, complaints) = await browser.Open(study);

        await page.SelectOptionAsync("#board", "clinic");
        await page.SelectOptionAsync("#problem", "clinic");
        await Expect(page.Locator("#fidelities .legendtext")).ToHaveTextAsync(["high", "low"]);
        await Expect(page.Locator("#plan p")).ToContainTextAsync("Feasible: the mean of wait is 18, within the limit of 20");

        // The entrants end with scores of 63 to 78, 86 to 92, and 95 to 97.
        await page.FillAsync("#solved-at", "95");
        Assert.Equal(new[] { 1.0, 0, 0 }, await Plotted(page, "solvability", "trace.y.at(-1)"));
        await page.FillAsync("#solved-at", "85");
        Assert.Equal(new[] { 1.0, 1, 0 }, await Plotted(page, "solvability", "trace.y.at(-1)"));

        Assert.Contains("method-3", await Save(page, "#progress", "SVG", "progress.svg"));
        Assert.Contains("PNG", (await Save(page, "#wins", "PNG", "wins.png"))[..4]);
        Assert.Contains(@"\caption{Leaderboard on clinic.", await Save(page, "#standings", "LaTeX", "standings.tex"));
        Assert.Contains("\"ward\"", await Save(page, "#recipe", "bench.json", "bench.json"));
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task The_page_gives_the_same_advice_as_the_terminal()
    {
        using var study = Examples.Race(3);
        var (page, complaints) = await browser.Open(study);
        await page.SelectOptionAsync("#evaluation-unit", "s");
        await page.SelectOptionAsync("#total-unit", "s");

        foreach (var (each, total) in new[] { (0.01, 0.9), (1, 75), (60, 4_000), (60, 300), (60, 30), (1, 1e5) })
        {
            await page.FillAsync("#evaluation-time", $"{each}");
            await page.FillAsync("#total-time", $"{total}");

            var advice = new Advice(study.Report().Leaderboards[0], new(each, total));
            await Expect(page.Locator("#advice [aria-live]")).ToHaveTextAsync(advice.Verdict);
            var plotted = await Plotted(page, "prospects", "trace.x[0]");
            Assert.Equal(advice.Prospects.Select(prospect => prospect.Score), plotted, (a, b) => Math.Abs(a - b) < 1e-9);
        }

        await page.Locator("#picks button").First.ClickAsync();
        await Expect(page.Locator("#evaluation-unit")).ToHaveValueAsync("ms");
        await page.FillAsync("#total-time", "");
        await Expect(page.Locator("#verdict")).ToContainTextAsync("Give both times");
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task Elapsed_times_are_drawn_and_the_advice_follows_the_cores_as_in_the_terminal()
    {
        using var study = Examples.Parallel(1, 4);
        var (page, complaints) = await browser.Open(study, width: 380);

        await Expect(page.Locator("#elapsed-scores .legendtext")).ToHaveTextAsync(["serial", "keen", "1 worker", "4 workers"]);
        await Expect(page.Locator("#speed-ups tbody tr").Last).ToHaveTextAsync("keen80.5100 min90.025 min4.4");
        await page.SelectOptionAsync("#elapsed-workers", "4");
        var ends = await Plotted(page, "elapsed-scores", "Math.round(Math.max(...trace.x))");
        Assert.Equal([100, 100, 25, 25], ends);
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 380);

        await page.SelectOptionAsync("#total-unit", "s");
        foreach (var (total, cores) in new[] { (1_200, 4), (1_200, 1), (1_200, 2), (9_000, 16), (30, 4) })
        {
            await page.FillAsync("#total-time", $"{total}");
            await page.FillAsync("#cores", $"{cores}");

            var advice = new Advice(study.Report().Leaderboards[0], new(60, total, cores));
            await Expect(page.Locator("#advice [aria-live]")).ToHaveTextAsync(advice.Verdict);
            var plotted = await Plotted(page, "prospects", "trace.x[0]");
            Assert.Equal(advice.Prospects.Select(prospect => prospect.Score), plotted, (a, b) => Math.Abs(a - b) < 1e-9);
        }

        await page.FillAsync("#cores", "0");
        await Expect(page.Locator("#verdict")).ToContainTextAsync("Give the cores");
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task A_sweep_is_broken_down_and_any_of_its_problems_can_be_found()
    {
        using var study = Sweeps.TestBed(functions: 11, [2, 10], instances: 2, entrants: 3);
        var (page, complaints) = await browser.Open(study, width: 380);
        var json = study.Json();

        await Expect(page.Locator("#board option")).ToHaveTextAsync(["all problems"]);
        await Expect(page.Locator("#slices-chart h3")).ToHaveTextAsync("Score against dimension");
        var inTen = json.GetProperty("breakdowns")[0].GetProperty("slices")[1].GetProperty("scores").EnumerateArray();
        var lines = (await Plotted(page, "slices-chart", "trace.y.at(-1)")).Where((_, trace) => trace % 2 == 1);
        Assert.Equal(inTen.Select(one => one.GetProperty("score").GetDouble()), lines);
        await page.SelectOptionAsync("#key", "function");
        await Expect(page.Locator("#slices-chart .point")).ToHaveCountAsync(11 * 3);
        await page.SelectOptionAsync("#key", "sigma of tuned");
        await Expect(page.Locator("#slices td:first-child")).ToHaveTextAsync(["0.1", "0.5"]);

        await page.SelectOptionAsync("#attained-on", "dimension 10");
        var curves = json.GetProperty("attainment")[2].GetProperty("curves").EnumerateArray();
        var shares = await Plotted(page, "attainment", "trace.y[1]");
        Assert.Equal(curves.Select(one => one.GetProperty("shares")[1].GetDouble()), shares);

        await page.FillAsync("#find", "instance=2 Function=1 dimension=10");
        await Expect(page.Locator("#problem option")).ToHaveTextAsync(["bed function=1 dimension=10 instance=2"]);
        await Expect(page.Locator("#values p")).ToContainTextAsync("budget 400");
        await page.FillAsync("#find", "moderate");
        await Expect(page.Locator("#found")).ToHaveTextAsync("20 of 44");
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 380);
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task Labels_and_errors_stay_text()
    {
        using var study = Examples.Hostile();
        var (page, complaints) = await browser.Open(study);

        Assert.Equal(Examples.HostileLabels[0], await page.TextContentAsync("h1"));
        Assert.Equal(Examples.HostileLabels, await page.Locator("#standings td:nth-child(2)").AllTextContentsAsync());
        Assert.Equal(Examples.HostileLabels, await page.Locator("#scores .ytick text").AllTextContentsAsync());
        Assert.Equal(Examples.HostileLabels, await page.Locator("#progress .legendtext").AllTextContentsAsync());
        Assert.Equal(Examples.HostileError, await page.TextContentAsync("#causes td:last-child"));
        await Expect(page.Locator("b, img, main a")).ToHaveCountAsync(0);

        var saved = XDocument.Parse(await Save(page, "#final-values", "SVG", "final-values.svg")).Descendants().ToList();
        Assert.All(Examples.HostileLabels, label => Assert.Contains(label, saved.Select(element => element.Value)));
        Assert.DoesNotContain(saved, element => element.Name.LocalName is "a" or "b" or "script");
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task A_threshold_problem_shows_its_contours_and_samples()
    {
        using var study = Examples.Threshold();
        var (page, complaints) = await browser.Open(study);

        await Expect(page.Locator("#threshold .legendtext")).ToHaveTextAsync(["above 480", "not above", "reference", "stated"]);
        await Expect(page.Locator("#threshold-note")).ToHaveTextAsync("misclassifies 50.0%.");
        await Expect(page.Locator("#plan")).ToBeHiddenAsync();
        Assert.Empty(complaints);
    }

    [Theory]
    [InlineData("all failed")]
    [InlineData("unfinished")]
    [InlineData("nothing yet")]
    [InlineData("constant")]
    public async Task An_awkward_study_is_shown_to_the_end_of_the_page(string name)
    {
        using var study = Examples.AwkwardStudy(name);
        var (page, complaints) = await browser.Open(study);

        Assert.Empty(complaints);
        await Expect(page.Locator("#recipe p")).ToContainTextAsync("Made by ExpensiveOptBench");
    }

    private static Task<double[]> Plotted(IPage page, string card, string part) =>
        page.EvalOnSelectorAsync<double[]>($"#{card} .js-plotly-plot", $"plot => plot.data.map(trace => {part})");

    private static async Task<string> Save(IPage page, string card, string button, string fileName)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync($"{card} .saves :text-is('{button}')"));
        Assert.Equal(fileName, download.SuggestedFilename);
        return await File.ReadAllTextAsync(await download.PathAsync());
    }
}
