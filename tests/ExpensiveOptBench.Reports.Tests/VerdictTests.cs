using CsCheck;
using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>Ranks, scores, wins and intervals must tell one story.</summary>
public sealed class VerdictTests
{
    [Fact]
    public void No_winner_has_the_lower_score_and_each_rank_lies_within_the_places_left_open() =>
        Gen.Select(Gen.Int, Gen.Int[2, 9], Gen.Int[1, 12], Gen.Int[1, 3], Gen.Bool).Sample(
            (seed, entrants, repeats, problems, isUnfinished) =>
            {
                var study = RandomStudy(new(seed), entrants, repeats, problems, isUnfinished);
                foreach (
                    var board in study.Leaderboards.Concat(study.Problems.Select(one => one.Leaderboard).OfType<Leaderboard>()))
                {
                    AssertCoherent(board, isUnfinished);
                }
            },
            seed: "0000000000b2",
            iter: 400,
            threads: 1);

    [Fact]
    public void Winning_most_repeats_narrowly_does_not_beat_a_higher_mean()
    {
        // Signed ranks would give this to the spiky entrant, which is ahead in 18 of 20 repeats.
        using var study = new StoredStudy(Problem("p"))
            .Add("p", "spiky", [100, 100, .. Enumerable.Range(0, 18).Select(n => 10 + (0.1 * n))])
            .Add("p", "steady", [.. Enumerable.Repeat(15.0, 20)]);

        var standings = study.Report().Leaderboards[0].Standings;

        Assert.Equal([("steady", 1), ("spiky", 1)], standings.Select(standing => (standing.Optimiser, standing.Rank)));
    }

    [Theory]
    [InlineData(3e-6, 0.5, null)]
    [InlineData(0.49, 0.5, null)]
    [InlineData(0.5, 0.5, "a")]
    [InlineData(0.7, 0.7, "a")]
    [InlineData(3, 5, null)]
    [InlineData(3e-6, 0, "a")]
    [InlineData(1e-14, 0, null)]
    public void A_difference_under_the_tolerance_is_a_tie_however_sure_it_is(double difference, double tolerance, string? winner)
    {
        double[] values = [.. Enumerable.Range(1, 20).Select(n => 0.37 * n)];
        using var study = new StoredStudy(Problem("p")).Add("p", "a", values)
            .Add("p", "b", [.. values.Select(v => v + difference)]);
        study.Amend = manifest => manifest with { Scoring = manifest.Scoring with { Tolerance = tolerance } };

        Assert.Equal(winner, study.Report().Leaderboards[0].Comparisons[0].Winner);
    }

    [Fact]
    public void The_baseline_changes_no_p_value_and_no_count_of_level_pairs()
    {
        double[] differences = [-1, 3, 1, -1, -3, -3, -3, -3, -4, 0, 0, -1];
        double[] rival = [4, 0, 2, 5, 4, 5, 6, 3, 4, 1, 2, 3];
        var verdicts = Enumerable.Range(7, 30).Select(baseline =>
        {
            var runs = Runs("p", "a", rival.Zip(differences, (v, d) => v + d)).Concat(Runs("p", "b", rival));
            var pair = Scored([Problem("p") with { Anchors = new(baseline, 0, false) }], runs).Leaderboards[0].Comparisons[0];
            return (pair.P, pair.Winner, pair.Level);
        });

        Assert.Equal((null, 2), Assert.Single(verdicts.Distinct()) is var (_, winner, level) ? (winner, level) : default);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e7)]
    [InlineData(1e9)]
    [InlineData(-1e11)]
    public void A_constant_in_the_objective_changes_no_verdict(double offset)
    {
        double[] values = [10.1, 23.7, 17.3, 31.9, 12.6, 28.4];

        Assert.Null(Winner(repeats: 3, difference: 26.3));
        Assert.Equal("a", Winner(repeats: 6, difference: 0.5 * 0.73));
        Assert.Null(Winner(repeats: 6, difference: 0.48 * 0.73));

        string? Winner(int repeats, double difference) => Scored(
            [Problem("p") with { Anchors = new(offset + 73, offset, false) }],
            Runs("p", "a", values[..repeats].Select(value => offset + value))
                .Concat(Runs("p", "b", values[..repeats].Select(value => offset + (value + difference)))))
            .Leaderboards[0].Comparisons[0].Winner;
    }

    [Fact]
    public void Entrants_that_used_no_cheap_model_are_also_ranked_among_themselves()
    {
        using var study = new StoredStudy(Problem("p") with { Fidelities = [new("high", 1), new("low", 0.05m)] })
            .Add("p", "plain", 20, 22, 21, 23).Add("p", "worse", 50, 55, 52, 59);
        Array.ForEach([1.0, 3, 1, 2], value => study.AddRun("p", "guided", Checkpoint(1, value)).SpentByFidelity = [99, 1]);
        study.Amend = manifest => manifest with { Variants = [new("p", "worse", "it searches slices")] };

        var (board, table) = (study.Report().Leaderboards[0], study.Table());

        Assert.Equal([true, false, false], board.Standings.Select(standing => standing.UsedCheapModel));
        Assert.Equal([("plain", 1), ("worse", 2)], board.WithoutCheapModels!.Standings.Select(one => (one.Optimiser, one.Rank)));
        Assert.Matches("guided .* cheap model\n.*\n.*worse .* variant\n\nLeaderboard, without cheap models\n", table);
        Assert.Contains("Cheap models: low at 0.05.", table);
        Assert.Contains("worse ran on p as a variant of its published method: it searches slices.", table);
    }

    [Fact]
    public void A_subset_is_ranked_alone_but_keeps_its_scores()
    {
        var provisional = Problem("p") with { Anchors = new(100, null, true) };
        using var study = new StoredStudy(provisional, Problem("q"))
            .Add("p", "best", 20).Add("p", "b", 40).Add("p", "c", 60).Add("q", "best", 0).Add("q", "b", 90).Add("q", "c", 0);
        study.View = new(Problems: ["p"], Optimisers: ["c", "b"]);

        var board = Assert.Single(study.Report().Leaderboards);

        Assert.Equal([("b", 75), ("c", 50)], board.Standings.Select(standing => (standing.Optimiser, standing.Score)));
        Assert.Contains("2 optimisers, 1 problem,", study.Table());
    }

    internal static ScoredStudy Scored(ProblemEntry[] problems, IEnumerable<RunRow> runs) =>
        new(new() { Name = "trial", Seed = 0, Repeats = 1, Problems = problems, Optimisers = [] }, runs, []);

    internal static IEnumerable<RunRow> Runs(string problem, string optimiser, IEnumerable<double> values) =>
        values.Select((value, repeat) => new RunRow { Problem = problem, Optimiser = optimiser, Repeat = repeat, Value = value });

    // Entrants are steady, erratic or prone to disasters, and some give only a few distinct values.
    private static ScoredStudy RandomStudy(Random random, int entrants, int repeats, int problems, bool isUnfinished)
    {
        ProblemEntry[] entries = [.. Enumerable.Range(0, problems).Select(n => Problem($"{n}"))];
        var runs =
            from entrant in Enumerable.Range(0, entrants)
            let level = 5 * random.Next(6)
            let spread = new[] { 0, 0.3, 3, 30 }[random.Next(4)]
            let risk = random.Next(3) * 0.1
            from problem in entries
            from run in Runs(problem.Label, $"{entrant}", Enumerable.Range(0, repeats)
                .Select(_ => random.NextDouble() < risk ? 100 : level + (spread * random.Next(4) / 3)))
            where !isUnfinished || random.Next(5) > 0
            select run;
        return Scored(entries, [.. runs]);
    }

    private static void AssertCoherent(Leaderboard board, bool isUnfinished)
    {
        var standings = board.Standings;
        foreach (var (place, own) in standings.Index())
        {
            var beatenBy = standings.Count(other => other.Beats.Contains(own.Optimiser));
            Assert.Equal((1 + beatenBy, standings.Count - own.Beats.Count), (own.BestRank, own.WorstRank));
            Assert.InRange(own.Rank, own.BestRank, own.WorstRank);
            Assert.All(
                own.Beats.Select(board.StandingOf), loser => Assert.True(loser!.Score < own.Score && loser.Rank > own.Rank));
            Assert.All(standings.Skip(place), lower => Assert.True(lower.Score <= own.Score + 1e-9 && lower.Rank >= own.Rank));
            Assert.InRange(own.Gap, own.GapLow ?? 0, own.GapHigh ?? double.MaxValue);
            if (place > 0 && !isUnfinished)
            {
                Assert.Equal(standings[0].Beats.Contains(own.Optimiser), own is { GapLow: > 0, Gap: > 0.5 - 1e-9 });
            }
        }
    }
}
