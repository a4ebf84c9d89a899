using System.Text.RegularExpressions;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;
using static ExpensiveOptBench.Reports.Tests.Sweeps;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class CrowdTests
{
    [Fact]
    public void A_large_sweep_prints_tables_that_fit_and_lose_no_score()
    {
        using var study = TestBed(functions: 50, [2], instances: 2, entrants: 9, checkpoints: 1);
        var (text, latex) = (study.Table(), study.Report().Render(ReportFormat.Latex));

        var tables = text[..text.IndexOf("\nNotes\n", StringComparison.Ordinal)];
        Assert.DoesNotContain("function=", tables);
        Assert.All(tables.Split('\n'), line => Assert.InRange(line.Length, 0, 150));
        Assert.Contains("The tables of 100 single problems are left out", text);

        var functions = latex.Split(@"\begin{table}").Where(table => table.Contains(@"\caption{Score by function")).ToList();
        Assert.All(functions, table => Assert.InRange(Regex.Count(table, @"\\\\\n"), 2, 46));
        Assert.Equal(50 * 9, functions.Sum(table => Regex.Count(table, @"& [\d.]+ \(")));
    }

    [Fact]
    public void A_problem_that_was_not_varied_keeps_its_table_and_any_other_can_be_asked_for()
    {
        using var study = Crowd(Problem("ward")).Add("ward", "a", 1);

        Assert.Equal(["ward"], BestPlans(study));
        study.View = new(Problems: ["f function=7 dimension=5"]);
        Assert.Equal(["f function=7 dimension=5"], BestPlans(study));

        static IEnumerable<string> BestPlans(StoredStudy study) =>
            Regex.Matches(study.Table(), "Best plan for (.*)").Select(match => match.Groups[1].Value);
    }

    [Fact]
    public void Notes_and_titles_name_problems_by_what_they_share_and_are_not_repeated()
    {
        using var study = Crowd();
        var skipped = Enumerable.Range(1, 15).Select(function => $"f function={function} dimension=5").ToList();
        foreach (var function in Enumerable.Range(1, 15))
        {
            var run = study.AddRun($"f function={function} dimension=2", "b", Checkpoint(1, 50));
            (run.Status, run.Error, run.FailedEvaluations) = (Results.Status.Failed, "Crash", 1);
        }

        study.Amend = manifest =>
            manifest with { Skipped = [.. skipped.Select(problem => new SkippedPair(problem, "b", "too large"))] };
        var text = study.Table();

        Assert.Contains("Leaderboard on the 15 problems with dimension 2\n", text);
        Assert.Contains("Skipped b on the 15 problems with dimension 5: too large.", text);
        Assert.Contains("b on the 15 problems with dimension 2 failed in 15 of 15 runs: Crash.", text);
        Assert.Contains("Scores on all 30 problems are provisional", text);
        Assert.Equal(3, Regex.Count(text, "failed, and were charged"));
        Assert.Contains("12 more notes on failed evaluations are left out", text);
    }

    [Fact]
    public void A_key_with_hundreds_of_values_is_left_to_json()
    {
        var problems = Enumerable.Range(1, 200).Select(instance => Varied("f", ("instance", instance))).ToArray();
        using var study = new StoredStudy(problems);
        Array.ForEach(problems, problem => study.Add(problem.Label, "a", problem.Instance % 7));

        Assert.InRange(study.Table().Split('\n').Length, 1, 20);
        Assert.Contains("Score by instance is left out, as it has 200 values", study.Table());
        Assert.Equal(200, study.Json().GetProperty("breakdowns")[0].GetProperty("slices").GetArrayLength());
    }

    private static StoredStudy Crowd(params ProblemEntry[] others)
    {
        var anchors = new AnchorsEntry(100, 0, Provisional: true);
        ProblemEntry[] varied =
        [
            .. from function in Enumerable.Range(1, 15)
               from dimension in (int[])[2, 5]
               select Varied("f", ("function", function), ("dimension", dimension)) with { Anchors = anchors },
        ];
        var study = new StoredStudy([.. varied, .. others]);
        Array.ForEach(varied, problem => study.Add(problem.Label, "a", 10));
        return study;
    }
}
