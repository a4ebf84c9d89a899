using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Optimising;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class OptimisationTests : IDisposable
{
    private const string Noisy = """
        "budget": 12, "problems": [{ "use": "ramp", "options": { "noise": 1 } }], "optimisers": ["walker"]
        """;

    private const string Quiet = """ "budget": 12, "problems": ["ramp"], "optimisers": ["walker"] """;

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Fact]
    public void Beyond_the_budget_only_the_plan_and_the_start_are_simulated_and_on_the_same_fresh_numbers()
    {
        var result = workshop.Optimise(
            Noisy + """, "assessment": { "baselinePoints": 50 }, "repeats": 7""", new() { Replications = 6 });

        var (search, fresh) = (workshop.Calls[..12], workshop.Calls[12..].ToLookup(call => call.X, call => call.Seed));
        Assert.Equal([X(result), 0.5], fresh.Select(point => point.Key));
        Assert.Equal(6, fresh[0.5].Distinct().Count());
        Assert.Equal(fresh[0.5], fresh[X(result)]);
        Assert.Empty(search.Select(call => call.Seed).Intersect(fresh[0.5]));

        // The ramp's noise does not depend on the point, so pairing removes all of it.
        Assert.Equal(0.5 - X(result), result.Gain!.Low!.Value, 1e-12);
        Assert.Equal(0.5 - X(result), result.Gain.High!.Value, 1e-12);
        Assert.True(result.Plan!.Value!.High - result.Plan.Value.Low > 0.1);
    }

    [Fact]
    public void Going_on_from_a_folder_under_the_same_seed_uses_none_of_its_random_numbers()
    {
        workshop.Optimise(Noisy, folder: "first");
        var earlier = workshop.Calls.ConvertAll(call => call.Seed);

        workshop.Optimise(Noisy, new() { History = workshop.PathTo("first") });

        Assert.Equal(2 * earlier.Count, workshop.Calls.Count);
        Assert.Empty(workshop.Calls.Skip(earlier.Count).Select(call => call.Seed).Intersect(earlier));
    }

    [Fact]
    public void Without_noise_what_the_search_has_seen_is_not_simulated_again()
    {
        var result = workshop.Optimise(Quiet);

        Assert.Equal(12, workshop.Calls.Count);
        Assert.Equal(workshop.Calls.Min(call => call.X), X(result));
        Assert.Equal((X(result), X(result)), (result.Plan!.Value!.Low, result.Plan.Value.High));
        Assert.Equal(0.5, result.Start!.Value!.Mean);
    }

    [Fact]
    public void More_budget_pays_only_for_the_rest_and_values_the_plan_on_numbers_that_nobody_has_seen()
    {
        workshop.Optimise(Noisy);
        var before = workshop.Calls.ToList();

        var result = workshop.Optimise(Noisy, new() { Budget = 15, Replications = 3 });

        Assert.Equal(15, result.Evaluations);
        Assert.Equal(before.Count + 3 + (2 * 3), workshop.Calls.Count);
        Assert.Empty(workshop.Calls[^6..].Select(call => call.Seed).Intersect(before.Select(call => call.Seed)));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(14)]
    public void A_stopped_optimisation_resumes_to_the_same_result(int stopAt)
    {
        using var other = new Workshop();
        var unbroken = other.Optimise(Noisy);
        workshop.StopAt = stopAt;
        Assert.ThrowsAny<OperationCanceledException>(() => workshop.Optimise(Noisy));

        var resumed = workshop.Optimise(Noisy);

        Assert.Equal(other.Calls, workshop.Calls);
        Assert.Equivalent(unbroken.Plan, resumed.Plan);
        Assert.Equivalent(unbroken.Gain, resumed.Gain);
    }

    [Fact]
    public void It_may_resume_with_another_number_of_slots_and_tells_the_best_plan_meanwhile()
    {
        workshop.StopAt = 7;
        Assert.ThrowsAny<OperationCanceledException>(() => workshop.Optimise(Quiet));
        var progress = new OptimisationMeter(workshop.PathTo("out"), Manifest.Read(workshop.PathTo("out"))).Read(now: 0);
        Assert.Equal((7, workshop.Calls.Min(call => call.X)), (progress.Spent, progress.Leader!.Mean));
        Assert.Equal(7 / 12.0, progress.Share, 1e-12);

        var result = workshop.Optimise(Quiet, new() { Parallel = 3 });

        Assert.Equal((12, 12), (result.Evaluations, workshop.Calls.Count));
        Assert.True(Manifest.Read(result.Folder).SlotsChanged);
    }

    [Fact]
    public void A_finished_optimisation_is_only_read_also_without_its_journal()
    {
        var first = workshop.Optimise(Noisy);
        var calls = workshop.Calls.Count;
        Directory.Delete(workshop.PathTo("out/journal"), recursive: true);

        var again = workshop.Optimise(Noisy, new() { Parallel = 4 });

        Assert.Equal(calls, workshop.Calls.Count);
        Assert.Equivalent(first, again);
        Assert.Null(Manifest.Read(again.Folder).Optimisers[0].Parallel);
    }

    [Fact]
    public void A_start_that_fails_has_no_gain_and_leaves_the_plan_standing()
    {
        var result = workshop.Optimise(
            """ "budget": 12, "problems": [{ "use": "ramp", "options": { "failsAbove": 0.49 } }], "optimisers": ["walker"] """);

        Assert.True(result.Plan!.Feasible);
        Assert.Equal((null, false, null, null), (result.Start!.Value, result.Start.Feasible, result.Gain, result.Error));
    }

    [Fact]
    public void A_search_without_a_success_has_no_plan_and_spends_nothing_more()
    {
        workshop.IsDown = (_, _) => true;

        var result = workshop.Optimise(Noisy);

        Assert.Null(result.Plan);
        Assert.Contains("no licence", result.Error);
        Assert.True(workshop.Calls.Count <= 12);
    }

    [Theory]
    [InlineData(null, null, "bench.json:1: the study has 2 problems, so choose one with --problem. The labels are a, ramp.")]
    [InlineData("rmap", null, "no problem has the label \"rmap\". Did you mean \"ramp\"?")]
    [InlineData("a", null, "Name one with --optimiser.")]
    [InlineData("a", "stubborn", "optimiser \"stubborn\" cannot enter \"a\": it needs a budget of at least 10.")]
    public void What_cannot_be_optimised_is_refused_before_anything_runs(string? problem, string? optimiser, string expected)
    {
        const string Study = """ "budget": 5, "problems": [{ "use": "ramp", "as": "a" }, "ramp"] """;

        var error = Assert.Throws<InputException>(
            () => workshop.Optimise(Study, new() { Problem = problem, Optimiser = optimiser }));

        Assert.Contains(expected, error.Message);
        Assert.False(Directory.Exists(workshop.PathTo("out")));
    }

    [Fact]
    public void A_comparison_and_an_optimisation_never_share_a_folder()
    {
        workshop.Optimise(Quiet);

        Assert.Contains("made by `eob optimise`", Assert.Throws<ResultsException>(() => workshop.Run(Quiet)).Message);
    }

    private static double X(OptimisationResult result) => (double)result.Plan!.Point["x"];
}
