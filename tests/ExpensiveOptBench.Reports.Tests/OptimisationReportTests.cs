using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class OptimisationReportTests(Browser browser) : IClassFixture<Browser>
{
    private const string Hostile = "<img src=x onerror=alert(1)></svg>{{plan.css}}&amp;";

    // Student's 97.5% point for 9 degrees of freedom is 2.262.
    [Fact]
    public void The_report_gives_the_plan_by_name_with_students_intervals_and_no_score()
    {
        using var study = Optimised(wait: 30, gain: 10);
        var (json, table) = (study.Json(), study.Table());

        Assert.Equal("divert", json.GetProperty("point").GetProperty("policy").GetString());
        Assert.Equal(40 - 2.262, json.GetProperty("low").GetDouble(), 1e-3);
        Assert.Equal(30 + 2.262, json.GetProperty("outputs").GetProperty("wait").GetProperty("high").GetDouble(), 1e-3);
        Assert.Equal(5, json.GetProperty("start").GetProperty("point").GetProperty("beds").GetInt32());
        Assert.Contains("Value: 40.00 (95% interval 37.74 to 42.26), from 10 fresh replications.", table);
        Assert.Contains("Gain over the start's 50.00: 10.00 (95% interval 7.74 to 12.26).\n", table);
        Assert.Empty(study.Report().Leaderboards);
        Assert.All(Enum.GetValues<ReportFormat>(), format =>
            Assert.DoesNotContain("score", study.Report().Render(format), StringComparison.OrdinalIgnoreCase));
    }

    [Theory]
    [InlineData(30, 1, 30, true, "no better than the start, as far as these replications can tell")]
    [InlineData(30, -5, 30, true, "worse than the start, so keep the start")]
    [InlineData(30, -5, 60, true, "But the plan is feasible, and the start is not.")]
    [InlineData(60, 10, 60, false, "No feasible plan was found")]
    [InlineData(60, 10, 30, false, "The start point is feasible, so keep it.")]
    [InlineData(36, 10, 30, false, "No plan was shown to be feasible")]
    public void It_says_plainly_what_the_plan_is_worth(double wait, double gain, double startWait, bool feasible, string expected)
    {
        using var study = Optimised(wait, gain, startWait);

        Assert.Contains(expected, study.Table());
        Assert.Equal(feasible, study.Json().GetProperty("feasible").GetBoolean());
    }

    // One replication's deviation is the square root of 10. The best point within the limit was observed at 40.
    [Theory]
    [InlineData(52, false)]
    [InlineData(53, true)]
    public void A_point_that_looked_better_than_luck_explains_is_named(double value, bool isNamed)
    {
        using var study = Optimised(wait: 30, gain: 10, value: value);

        var text = study.Report().Render(ReportFormat.Markdown);

        Assert.Equal(isNamed, text.Contains("is not the plan: 40 observed, at beds=3, policy="));
    }

    [Fact]
    public void With_too_few_evaluations_the_page_says_so_and_draws_no_model()
    {
        using var study = Optimised(wait: 30, gain: 10, evaluations: 12);
        var page = study.Report().Render(ReportFormat.Html);

        Assert.Contains("too few evaluations", page);
        Assert.DoesNotContain("How the objective moves", page);
        Assert.DoesNotContain("<progress", page);
    }

    [Theory, Long]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task The_page_fits_the_screen_and_keeps_users_text_as_text(int width)
    {
        using var study = Optimised(wait: 30, gain: 10, name: Hostile);
        var (page, complaints) = await browser.Open(study, width);

        Assert.Equal(Hostile, await page.Locator("h1").TextContentAsync());
        Assert.Equal([Hostile], await page.Locator("dt").AllTextContentsAsync());
        Assert.Equal(3, await page.Locator("svg").CountAsync());
        Assert.Contains("too little to tell, from policy", await page.Locator("#variables").TextContentAsync());

        // The best evaluated point that keeps the limit and is not the plan.
        Assert.Contains("policy divert → queue", await page.Locator("#alternatives tbody tr").Nth(1).TextContentAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Empty(complaints);
    }

    private static Estimate Fresh(double value, params double[] outputs) =>
        new(value, 1, 10, outputs, null) { OutputErrors = [.. outputs.Select(_ => 1)] };

    // The cost is 10 a bed, and fewer than 3 beds break the limit on waiting.
    private static StoredStudy Optimised(
        double wait, double gain, double startWait = 30, int evaluations = 22, string name = "beds", double value = 40)
    {
        var usual = StoredStudy.Problem(name);
        var study = new StoredStudy(usual with
        {
            Variables = [usual.Variables[0] with { Name = name }, usual.Variables[1]],
            Outputs = ["wait"],
            Constraints = [new("wait", 35)],
            Start = [5, 0],
            Comparison = new(Fresh(40 + gain, startWait), Fresh(gain)),
        })
        {
            Amend = manifest => manifest with { Purpose = Manifest.Optimise },
        };
        var plan = StoredStudy.Checkpoint(1, value) with { ValueSe = 1, Replications = 10, Outputs = [wait], OutputsSe = [1] };
        var run = study.AddRun(name, "mine", plan);
        study.Evaluations.AddRange(Enumerable.Range(0, evaluations).Select(n => new EvaluationRow
        {
            RunId = run.RunId,
            Index = n,
            Fidelity = "high",
            Status = Status.Ok,
            X = [n % 11, n % 2],
            Objective = 10 + (10 * (n % 11)),
            Outputs = [n % 11 < 3 ? 50 : 30],
        }));
        return study;
    }
}
