using CsCheck;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>A run whose optimiser does not ask for the stored points again.</summary>
public sealed class RestartTests : IDisposable
{
    private const string Walk = """ "repeats": 1, "budget": 20, "problems": ["ramp"], "optimisers": ["walker"] """;

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void It_keeps_every_paid_evaluation_and_a_new_optimiser_gets_them_as_history()
    {
        shop.RunUntil(12, Walk);
        var paid = shop.Calls.ConvertAll(call => call.X);
        shop.Drift = 1e-12;

        var tables = shop.Run(Walk);

        Assert.Equal(("ok", 1, 20.0), (tables.Runs[0].Status, tables.Runs[0].Restarts, tables.Runs[0].Spent));
        Assert.Equal(shop.Calls.Select(call => call.X), tables.Evaluations.Select(row => row.X[0]));
        var heir = shop.Contexts[^1];
        Assert.Equal(paid, heir.History.Select(observation => observation.Objective));
        Assert.Equal((8m, paid.Min()), (heir.Task.Budget, heir.Space.Start[0]));

        // The heir asks for its start, which has been paid for.
        Assert.Equal(20, shop.Calls.DistinctBy(call => call.X).Count());
        Assert.Distinct(tables.Evaluations.Select(row => row.Replication));
        Assert.Equal([5.0, 10, 15, 20], tables.Recommendations.Select(row => row.Spent));
    }

    [Fact]
    public void A_restarted_run_that_is_stopped_again_resumes_by_replay()
    {
        using var twin = new Workshop();
        foreach (var one in new[] { shop, twin })
        {
            one.RunUntil(8, Walk);
            one.Drift = 1e-12;
        }

        shop.RunUntil(15, Walk);

        Assert.Equal(twin.Run(Walk).Content, shop.Run(Walk).Content);
        Assert.Equal(20, shop.Calls.Count);
    }

    [Fact]
    public void An_optimiser_that_ignores_history_cannot_lose_its_best_point_and_may_get_less_than_it_would_accept()
    {
        var study = Walk.Replace("walker", "stubborn");
        shop.RunUntil(17, study);
        var best = shop.Calls.Min(call => call.X);
        shop.Drift = 0.5;

        var tables = shop.Run(study);

        Assert.Equal((best, 20, 20m), (tables.Runs[0].Value!.Value, shop.Calls.Count, shop.Contexts[^1].Task.Budget));
    }

    [Fact]
    public void An_optimisers_next_version_goes_on_with_unfinished_runs_but_is_never_mixed_with_finished_ones()
    {
        void PretendItWas(string version)
        {
            var stored = Manifest.Read(shop.PathTo("out"));
            var earlier = stored.Optimisers[0] with { Version = version, Hash = "other" };
            (stored with { Optimisers = [earlier] }).Write(shop.PathTo("out"));
        }

        shop.RunUntil(12, Walk);
        PretendItWas("1.0");
        Assert.Contains("changed plug-in DLL", Assert.Throws<ResultsException>(() => shop.Run(Walk)).Message);

        PretendItWas("0.9");
        shop.Drift = 0.01;
        Assert.Equal((1, 20), (shop.Run(Walk).Runs[0].Restarts, shop.Calls.Count));
        Assert.Equal(["0.9"], Manifest.Read(shop.PathTo("out")).Optimisers[0].EarlierVersions);

        PretendItWas("0.9");
        Assert.Contains("was walker 0.9", Assert.Throws<ResultsException>(() => shop.Run(Walk)).Message);
    }

    [Fact]
    public void However_often_it_is_stopped_and_whatever_it_asks_next_nothing_is_paid_twice_or_lost() =>
        Gen.Select(Gen.Enum<Habit>(), Gen.Select(Gen.Int[1, 4], Gen.Bool).Array[1, 4]).Sample(
            (habit, stops) =>
            {
                using var own = new Workshop();
                var study = Walk.Replace("\"walker\"", $$"""{ "use": "walker", "options": { "habit": "{{habit}}" } }""");
                foreach (var (calls, drifts) in stops)
                {
                    own.RunUntil(own.Calls.Count + calls, study);
                    own.Drift += drifts ? 1e-9 : 0;
                }

                var tables = own.Run(study);

                // A recommendation from the cheap fidelity is assessed after the search.
                var searched = own.Calls.Take(tables.Evaluations.Count);
                Assert.Equal(searched.Select(call => call.X), tables.Evaluations.Select(row => row.X[0]));
                Assert.InRange(tables.Runs[0].Spent, 19.5, 20);
                Assert.Equal([0.25, 0.5, 0.75, 1], tables.Recommendations.Select(row => row.Share));
                Assert.All(tables.Recommendations, row => Assert.InRange(row.Spent, (20 * row.Share) - 0.5, 20 * row.Share));
                Assert.InRange(tables.Runs[0].Restarts, 0, stops.Count(stop => stop.Item2));
            },
            seed: "0000000000aa",
            iter: 25,
            threads: 1);
}
