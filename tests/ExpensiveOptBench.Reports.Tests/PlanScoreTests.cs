using System.Text.Json;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>What limits, failures and the log scale do to a plan's score, and what reports say of it.</summary>
public sealed class PlanScoreTests
{
    private static readonly ProblemEntry Limited = Problem("p") with { Outputs = ["wait"], Constraints = [new("wait", 20)] };

    [Theory]
    [InlineData(20, 20, null, 20, 80)]
    [InlineData(20, 20, null, 20.5, 60)]
    [InlineData(20, 20, null, 22, 0)]
    [InlineData(20, 0.3, null, 0.33, 0)]
    [InlineData(20, 20, 4.0, 21, 60)]
    [InlineData(20, -20, null, -19, 40)]
    [InlineData(20, 0, null, 1e-9, 0)]
    [InlineData(-400, 20, null, 20.2, 90)]
    public void Past_a_limit_the_score_falls_to_nothing_over_the_margin_and_gains_nothing(
        double value, double limit, double? margin, double wait, double score)
    {
        using var study = new StoredStudy(Limited with { Constraints = [new("wait", limit, margin)] });
        study.AddRun("p", "a", Plan(value, wait) with { Feasible = wait <= limit });

        Assert.Equal(score, study.Report().Leaderboards[0].Standings[0].Score, score == 0 ? 0 : 1e-9);
    }

    [Theory]
    [InlineData(25, 0, 80, "feasible", "within the limit of at least 20")]
    [InlineData(20, 0, 80, "feasible", "within the limit of at least 20")]
    [InlineData(20.1, 1, 80, "too close to call", "within the limit of at least 20")]
    [InlineData(19.5, 0.01, 60, "infeasible", "short of the limit of at least 20")]
    [InlineData(18, 0, 0, "infeasible", "is 18, short of the limit of at least 20")]
    public void A_lower_limit_is_graded_downwards(double mean, double error, double score, string verdict, string text)
    {
        using var study = new StoredStudy(Limited with { Constraints = [new("wait", 20) { AtLeast = true }] });
        study.AddRun("p", "a", Plan(20, mean) with { OutputsSe = [error], Feasible = mean >= 20 });

        var limit = study.Json().GetProperty("runs")[0].GetProperty("limits")[0];
        Assert.Equal(score, study.Report().Leaderboards[0].Standings[0].Score, 1e-9);
        Assert.Equal((verdict, mean), (limit.GetProperty("verdict").GetString(), limit.GetProperty("mean").GetDouble()));
        Assert.True(limit.GetProperty("atLeast").GetBoolean());
        Assert.Contains(text, study.Table());
    }

    [Theory]
    [InlineData("divert", """{"beds":3,"policy":"divert"}""")]
    [InlineData("queue", """{"policy":"divert"}""")]
    public void A_plan_has_only_its_active_variables(string policy, string expected)
    {
        Dictionary<string, IReadOnlyList<JsonElement>> when = new() { ["policy"] = [JsonElement.Parse($"\"{policy}\"")] };
        VariableEntry[] variables = [Problem("p").Variables[0] with { When = when }, Problem("p").Variables[1]];
        using var study = new StoredStudy(Problem("p") with { Variables = variables }).Add("p", "a", 1);

        var point = study.Json().GetProperty("problems")[0].GetProperty("bestPlan").GetProperty("point");
        Assert.Equal(expected, JsonSerializer.Serialize(point));
        Assert.Equal(policy == "divert", study.Table().Contains(" beds "));
    }

    [Fact]
    public void On_the_log_scale_too_a_plan_past_a_limit_falls_behind_a_sound_one_near_the_best()
    {
        using var study = new StoredStudy(Limited with { Resolution = 0.01 });
        study.AddRun("p", "over", Plan(-5, 20.2));
        study.AddRun("p", "sound", Plan(1, 20));
        study.View = new(ScoreScale.Log);

        // A tenth of the margin leaves a gap of 10, which is one of four decades, and a gap of 1 is two.
        Assert.Equal([50, 25], study.Report().Leaderboards[0].Standings.Select(standing => Math.Round(standing.Score, 9)));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(90, true)]
    public void A_note_says_if_breaking_a_limit_has_paid(double soundValue, bool isNoted)
    {
        using var study = new StoredStudy(Limited);
        study.AddRun("p", "over", Plan(0, 21));
        study.AddRun("p", "sound", Plan(soundValue, 20));

        Assert.Equal(isNoted, study.Table().Contains("an infeasible plan outscores every plan"));
    }

    [Fact]
    public void A_playoff_that_no_plan_survived_says_why_and_that_the_anchor_is_flattered()
    {
        var playoff = new Playoff(2) { Unreliable = 2, Cause = "licence server down" };
        using var study = new StoredStudy(Problem("p") with { Anchors = new(100, null, true), Playoff = playoff })
            .Add("p", "a", 0, 9);

        Assert.All(
            ["2 of 2 plans failed too often: licence server down.", "--retry-failed", "which luck flatters"],
            part => Assert.Contains(part, study.Table()));
    }

    [Fact]
    public void Under_the_zero_rule_a_hair_over_the_limit_scores_nothing()
    {
        using var study = new StoredStudy(Limited);
        study.AddRun("p", "a", Plan(20, 20.001));
        study.Amend = manifest => manifest with { Scoring = manifest.Scoring with { Infeasible = ScoringEntry.Zero } };

        Assert.Equal(0, study.Report().Leaderboards[0].Standings[0].Score);
    }

    [Theory]
    [InlineData(19.7, "feasible")]
    [InlineData(19.9, "too close to call")]
    [InlineData(20.1, "too close to call")]
    [InlineData(20.3, "infeasible")]
    public void A_plan_is_judged_by_the_interval_of_its_output(double wait, string verdict)
    {
        using var study = new StoredStudy(Limited);
        study.AddRun("p", "a", Plan(20, wait) with { OutputsSe = [0.1] });

        var run = study.Json().GetProperty("runs")[0];

        // Student's t with 99 degrees of freedom is 1.984217.
        Assert.Equal(verdict, run.GetProperty("verdict").GetString());
        Assert.Equal(wait + 0.1984217, run.GetProperty("limits")[0].GetProperty("high").GetDouble(), 1e-6);
        Assert.Contains($"wait is {wait} (95% interval {wait - 0.1984217:G6} to {wait + 0.1984217:G6})", study.Table());
    }

    [Fact]
    public void Failed_replications_count_as_nothing_and_too_many_bar_the_plan_from_everything()
    {
        using var study = new StoredStudy(Limited with { Anchors = new(100, null, true) });
        study.AddRun("p", "crashing", Plan(-50, 1) with { Replications = 89, FailedReplications = 11, Error = "diverged" });
        study.AddRun("p", "flaky", Plan(0, 1) with { Replications = 90, FailedReplications = 10, Error = "no licence" });
        study.AddRun("p", "sound", Plan(20, 1));

        var plan = study.Json().GetProperty("problems")[0].GetProperty("bestPlan");

        Assert.Equal([90, 80, 0], study.Report().Leaderboards[0].Standings.Select(standing => standing.Score));
        Assert.Equal(("flaky", 10), (plan.GetProperty("optimiser").GetString(), plan.GetProperty("failed").GetInt32()));
        Assert.Contains(
            "11 of 100. Over 10% failed in 1 run, where the plan scores 0. The commonest cause: diverged.", study.Table());
    }

    [Fact]
    public void A_folder_under_the_first_rules_keeps_a_crashing_plans_score_but_tells_of_its_failures()
    {
        using var study = new StoredStudy((Limited with { Assessment = new(1, 1, 100, 0) }).UnderFirstRules());
        study.AddRun("p", "crashing", Plan(0, 1) with { Replications = 5, FailedReplications = null });
        study.AddRun("p", "sound", Plan(20, 1));

        Assert.Equal([100, 80], study.Report().Leaderboards[0].Standings.Select(standing => standing.Score));
        Assert.Contains("95 of 100. Under rules 1", study.Table());
        Assert.Contains("By sound in repeat 0", study.Table());
    }

    [Theory]
    [InlineData(ReportFormat.Table)]
    [InlineData(ReportFormat.Markdown)]
    [InlineData(ReportFormat.Latex)]
    [InlineData(ReportFormat.Json)]
    [InlineData(ReportFormat.Csv)]
    [InlineData(ReportFormat.Html)]
    public void Every_format_names_the_commonest_cause_of_failed_evaluations_and_whose_they_were(ReportFormat format)
    {
        using var study = new StoredStudy(Problem("p"));
        Fail("a", "rare", "overflow at step 3", "overflow at step 71");
        Fail("b", "overflow at step 9");

        var expected = format == ReportFormat.Csv
            ? ",3,0,overflow at step 3,"
            : "3 times (a 2, b 1): overflow at step 3. 1 time (a 1)";
        Assert.Contains(expected, study.Report().Render(format));

        void Fail(string optimiser, params string[] errors)
        {
            var run = study.AddRun("p", optimiser, Checkpoint(1, 10));
            run.FailedEvaluations = errors.Length;
            study.Evaluations.AddRange(errors.Select(error => new EvaluationRow { RunId = run.RunId, Error = error }));
        }
    }

    [Fact]
    public void The_playoff_and_not_the_luckiest_run_gives_the_best_plan_and_the_provisional_anchor()
    {
        var playoff = new Playoff(2, "p/b/000", new(20, 1, 100, [], null));
        using var study = new StoredStudy(Problem("p") with { Anchors = new(100, null, true), Playoff = playoff })
            .Add("p", "lucky", 0).Add("p", "b", 20);

        var plan = study.Json().GetProperty("problems")[0].GetProperty("bestPlan");

        Assert.Equal([125, 100], study.Report().Leaderboards[0].Standings.Select(standing => standing.Score));
        Assert.Equal(20 - 1.984217, plan.GetProperty("low").GetDouble(), 1e-6);
        Assert.Contains(
            "By b in repeat 0, with a value of 20.000 (95% interval 18.016 to 21.984) from 100 fresh replications.\n\n"
                + "| Variable | Setting |\n| :--- | ---: |\n| beds | 3 |\n| policy | divert |",
            study.Report().Render(ReportFormat.Markdown));
    }

    [Theory]
    [InlineData(ProblemEntry.Minimise, 0.01, null, 25)]
    [InlineData(ProblemEntry.Maximise, 0.01, null, 25)]
    [InlineData(ProblemEntry.Minimise, 0, null, 100 / 6.0)]
    [InlineData(ProblemEntry.Minimise, 0.01, 1e-8, 10)]
    public void On_the_log_scale_each_tenfold_gain_counts_alike_down_to_what_can_be_resolved(
        string goal, double error, double? declared, double pointsPerDecade)
    {
        var sign = goal == ProblemEntry.Minimise ? 1 : -1;
        using var study =
            new StoredStudy(Problem("p") with { Goal = goal, Anchors = new(100 * sign, 0, false), Resolution = declared });
        Array.ForEach([500, 100, 10, 1, 0.1, 1e-9, -5], gap => study.AddRun("p", "a", Checkpoint(1, sign * gap)).ValueSe = error);
        study.View = new(ScoreScale.Log);

        Assert.Equal(
            [0, 0, pointsPerDecade, 2 * pointsPerDecade, 3 * pointsPerDecade, 100, 100],
            study.Json().GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("score").GetDouble()),
            (expected, found) => Math.Abs(expected - found) < 1e-9);
    }

    [Theory]
    [InlineData(null, 50)]
    [InlineData(ScoreScale.Linear, 99.9)]
    public void A_problem_may_have_the_log_scale_as_its_default(string? asked, double score)
    {
        using var study = new StoredStudy(Problem("p") with { Scale = ScoreScale.Log }).Add("p", "a", 0.1);
        study.View = new(asked);

        Assert.Equal(score, study.Report().Leaderboards[0].Standings[0].Score, 1e-9);
    }

    [Theory]
    [InlineData(1e9, 45.35, 4.49, 4.83, "1000000004.49", "1000000004.83")]
    [InlineData(-1e13, 500, 1, 2, "-9999999999999.0", "-9999999999998.0")]
    [InlineData(1, 1e-9, 1e-11, 2e-11, "1.00000000001 ", "1.00000000002 ")]
    [InlineData(1e20, 1e12, 1e10, 2e10, "1.0000000001e+20", "1.0000000002e+20")]
    public void Values_with_a_large_common_part_are_printed_with_the_digits_that_differ(
        double offset, double baseline, double one, double other, string first, string second)
    {
        using var study = new StoredStudy(Problem("p") with { Anchors = new(offset + baseline, null, true) })
            .Add("p", "a", offset + one).Add("p", "b", offset + other);

        Assert.Contains(first, study.Table());
        Assert.Contains(second, study.Table());
    }

    [Fact]
    public void A_choice_that_was_written_as_a_number_stays_one()
    {
        VariableEntry[] variables =
        [
            new("n", "categorical", 0, 3, Choices: ["a", "b", "c", "5"],
                Values: [.. JsonElement.Parse("[1, 2, 3, 5]").EnumerateArray()]),
            new("t", "categorical", 0, 1, Choices: ["4", "5"]),
        ];
        using var study = new StoredStudy(Problem("p") with { Variables = variables }).Add("p", "a", 1);

        var point = study.Json().GetProperty("problems")[0].GetProperty("bestPlan").GetProperty("point");

        Assert.Equal("""{"n":5,"t":"5"}""", JsonSerializer.Serialize(point));
    }

    private static RecommendationRow Plan(double value, double wait) => Checkpoint(1, value) with
    {
        Outputs = [wait],
        OutputsSe = [0],
        Feasible = wait <= 20,
        Replications = 100,
        FailedReplications = 0,
    };
}
