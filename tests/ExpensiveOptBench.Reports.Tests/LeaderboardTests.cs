using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class LeaderboardTests
{
    [Fact]
    public void Entrants_that_cannot_be_told_apart_share_a_rank()
    {
        using var study = new StoredStudy(Problem("p"))
            .Add("p", "a", 10, 21, 12, 23, 14, 25, 16, 27)
            .Add("p", "b", 20, 11, 22, 13, 24, 15, 26, 18)
            .Add("p", "c", 50, 52, 54, 56, 58, 60, 62, 64);

        var standings = study.Report().Leaderboards[0].Standings;
        Assert.Equal(
            [("a", 1, 1.5), ("b", 1, 1.5), ("c", 3, 3)],
            standings.Select(s => (s.Optimiser, s.Rank, s.MeanRank!.Value)));
        Assert.Equal(["c"], standings[0].Beats);
        Assert.Equal(["b"], standings[0].TiedWith);
        Assert.Matches(@"=1 +a .* 1-1-0 +1 to 2\n +=1 +b .* 1-1-0 +1 to 2\n +3 +c .* 0-0-2 +3\n", study.Table());
    }

    [Fact]
    public void An_erratic_leader_does_not_tie_two_entrants_that_differ()
    {
        using var study = new StoredStudy(Problem("p"))
            .Add("p", "erratic", 0, 60, 0, 60, 0, 60, 0, 60)
            .Add("p", "steady", 31, 32, 33, 34, 35, 36, 37, 38)
            .Add("p", "worse", 41, 42, 43, 44, 45, 46, 47, 48);

        Assert.Equal([1, 1, 3], study.Report().Leaderboards[0].Standings.Select(standing => standing.Rank));
    }

    [Fact]
    public void The_test_takes_repeats_as_blocks()
    {
        // The differences are 0, 2, 4, 6, 8 on one problem and 2 on the other, so the repeats' means are 1 to 5.
        using var study = new StoredStudy(Problem("p"), Problem("q"))
            .Add("p", "a", 10, 50, 30, 70, 20).Add("p", "b", 10, 52, 34, 76, 28)
            .Add("q", "a", 60, 20, 80, 10, 40).Add("q", "b", 62, 22, 82, 12, 42);

        var board = study.Json().GetProperty("leaderboards")[0];

        var (pair, second) = (board.GetProperty("comparisons")[0], board.GetProperty("optimisers")[1]);
        Assert.Equal(0.0132355996, pair.GetProperty("p").GetDouble());
        Assert.Equal("a", pair.GetProperty("winner").GetString());
        Assert.Equal(3, second.GetProperty("gap").GetDouble(), 1e-9);
        Assert.Equal(1.036757, second.GetProperty("gapLow").GetDouble(), 1e-6);
        Assert.Equal(4.963243, second.GetProperty("gapHigh").GetDouble(), 1e-6);
    }

    [Fact]
    public void A_study_too_small_for_any_test_says_how_many_repeats_it_needs()
    {
        using var single = new StoredStudy(Problem("p")).Add("p", "a", 1).Add("p", "b", 50);
        using var constant = new StoredStudy(Problem("p")).Add("p", "a", 1, 2, 3).Add("p", "b", 51, 52, 53);

        Assert.Contains("Too few repeats to tell entrants apart: the tests need at least 2", single.Table());
        Assert.Contains("the same in every repeat, the tests need at least 5", constant.Table());
        Assert.All(constant.Report().Leaderboards[0].Standings, standing => Assert.Equal(1, standing.Rank));
    }

    [Fact]
    public void The_interval_is_over_whole_repeats()
    {
        // Each problem varies, but every repeat's mean over the two is 50.
        using var study = new StoredStudy(Problem("p"), Problem("q")).Add("p", "a", 40, 50, 60).Add("q", "a", 60, 50, 40);

        var standing = study.Report().Leaderboards[0].Standings[0];
        Assert.Equal((50, 50), (standing.Low, standing.High));

        // Student's t with two degrees of freedom is 4.302653.
        var cell = study.Json().GetProperty("cells")[0];
        Assert.Equal(50 - (4.302653 * 10 / Math.Sqrt(3)), cell.GetProperty("low").GetDouble(), 1e-5);
        Assert.Equal(50 + (4.302653 * 10 / Math.Sqrt(3)), cell.GetProperty("high").GetDouble(), 1e-5);
    }

    [Fact]
    public void Reordering_a_study_or_adding_an_entrant_moves_no_score_or_interval()
    {
        static StoredStudy Study(string[] problems, params string[] entrants)
        {
            var study = new StoredStudy([.. problems.Select(label => Problem(label))]);
            foreach (var (problem, entrant) in problems.SelectMany(_ => entrants, (problem, entrant) => (problem, entrant)))
            {
                var random = new Random((problem[0] * 256) + entrant[0]);
                study.Add(problem, entrant, [.. Enumerable.Range(0, 7).Select(_ => 100 * random.NextDouble())]);
            }

            return study;
        }

        static IEnumerable<object> Lines(StoredStudy study) =>
            from standing in study.Report().Leaderboards[0].Standings
            where standing.Optimiser != "late"
            select (object)(standing.Optimiser, standing.Score, standing.Low, standing.High, standing.Area);

        using var first = Study(["p", "q", "r"], "a", "b");
        using var second = Study(["r", "p", "q"], "late", "b", "a");

        Assert.Equal(Lines(first), Lines(second));
    }

    [Fact]
    public void An_optimiser_that_skipped_a_problem_is_ranked_on_the_others_only()
    {
        using var study = new StoredStudy(Problem("p"), Problem("q"))
            .Add("p", "a", 20).Add("q", "a", 40).Add("q", "needy", 10);
        study.Amend = manifest => manifest with { Skipped = [new("p", "needy", "it needs a low fidelity")] };

        Assert.Equal(["p q: a 70", "q: needy 90, a 60"], Describe(study));
        Assert.Equal(1, study.Json().GetProperty("optimisers").GetArrayLength());
        Assert.Contains("did not enter every problem: needy", study.Table());
        Assert.Contains("Skipped needy on p: it needs a low fidelity.", study.Table());
    }

    [Fact]
    public void Problems_that_no_one_can_all_enter_get_a_leaderboard_for_each_kind()
    {
        using var study = new StoredStudy(Problem("edge"), Problem("p"), Problem("q"))
            .Add("edge", "grid", 5).Add("edge", "straddle", 3)
            .Add("p", "a", 20).Add("q", "a", 40).Add("p", "b", 10).Add("q", "b", 30);

        Assert.Equal(["p q: b 80, a 70", "edge: straddle 97, grid 95"], Describe(study));
        Assert.Contains("No optimiser entered every problem", study.Table());
    }

    [Fact]
    public void In_an_unfinished_study_problems_weigh_the_same_and_only_common_repeats_are_paired()
    {
        using var study = new StoredStudy(Problem("p"), Problem("q"))
            .Add("p", "a", 10, 20, 30).Add("q", "a", 60).Add("p", "b", 15).Add("q", "b", 90, 80);
        study.Amend = manifest => manifest with { Complete = false };

        Assert.Equal(["p q: a 60, b 50"], Describe(study));
        Assert.Equal(2, study.Report().Leaderboards[0].Comparisons[0].Pairs);
        Assert.Contains("Unfinished: 7 of 12 runs", study.Table());
    }

    [Theory, Long]
    [InlineData(2, 4)]
    [InlineData(1, 8)]
    public void Two_copies_of_one_optimiser_are_called_different_at_most_one_time_in_twenty(int problems, int repeats)
    {
        // Between copies, every way of dealing each pair of values is equally likely, so counting them gives the exact rate for
        // those values. A t test keeps its level over all values that may come up, not for each set of them.
        const int Sets = 40;
        var (pairs, random) = (problems * repeats, new Random(1));
        ProblemEntry[] entries = [.. Enumerable.Range(0, problems).Select(n => Problem($"{n}"))];

        var rate = Enumerable.Range(0, Sets).Average(_ =>
        {
            double[] values = [.. Enumerable.Range(0, 2 * pairs).Select(_ => 10.0 * random.Next(13))];
            return Enumerable.Range(0, 1 << pairs).Average(deal => AreCalledDifferent(values, deal) ? 1 : 0);
        });

        Assert.InRange(rate, 0.01, 0.05);

        bool AreCalledDifferent(double[] values, int deal) => VerdictTests.Scored(
            entries,
            from pair in Enumerable.Range(0, pairs)
            from copy in Enumerable.Range(0, 2)
            let value = values[(2 * pair) + (copy ^ (deal >> pair & 1))]
            select new RunRow { Problem = $"{pair % problems}", Optimiser = $"{copy}", Repeat = pair / problems, Value = value })
            .Overall.Any(standing => standing.TiedWith.Count == 0);
    }

    private static IEnumerable<string> Describe(StoredStudy study) =>
        from board in study.Report().Leaderboards
        let lines = board.Standings.Select(standing => $"{standing.Optimiser} {standing.Score:G9}")
        select $"{string.Join(' ', board.Problems)}: {string.Join(", ", lines)}";
}
