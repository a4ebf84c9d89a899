using System.Collections.Concurrent;
using CsCheck;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class ParallelTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("flock")]
    [InlineData("brood")]
    public void As_many_evaluations_are_in_flight_as_there_are_slots_and_never_more(string optimiser)
    {
        using var together = new Barrier(4);
        var (inside, counts) = (0, new ConcurrentBag<int>());
        shop.During = number =>
        {
            counts.Add(Interlocked.Increment(ref inside));

            // The first four of the search, and the first four of the assessment.
            Assert.True(number is not (< 4 or (>= 20 and < 24)) || together.SignalAndWait(Patience));
            Interlocked.Decrement(ref inside);
        };

        var tables = shop.Run(Study(optimiser, "\"parallel\": 4"));

        Assert.Equal(4, counts.Max());
        Assert.Equal(("ok", 20, 0), (tables.Runs[0].Status, tables.Runs[0].Spent, tables.Runs[0].FailedEvaluations));
        Assert.All(tables.Recommendations, row => Assert.Equal(0, row.FailedReplications));
        Assert.Equal(4, shop.Contexts[0].Parallel);
        Assert.Empty(Directory.GetFiles(shop.PathTo("out/journal"), "*.arrivals"));
    }

    [Theory]
    [InlineData("brood", "\"parallel\": 4")]
    [InlineData("brood", "\"parallel\": 5, \"clock\": \"simulated\"")]
    [InlineData("walker", "\"parallel\": 3")]
    [InlineData("flock", "\"parallel\": 1, \"clock\": \"simulated\"")]
    public void Batches_in_any_slots_and_any_optimiser_in_one_give_an_ordinary_run(string optimiser, string keys)
    {
        shop.During = number => Thread.Sleep(number * 7 % 5);
        var (expected, calls) = Workshop.Unbroken(Study(optimiser));

        Assert.Equal(expected.Content, shop.Run(Study(optimiser, keys)).Content);
        Assert.Equal(calls, shop.Calls.Count);
    }

    [Theory]
    [InlineData("flock")]
    [InlineData("brood")]
    public void A_run_that_is_stopped_again_and_again_repeats_nothing_that_had_finished(string optimiser)
    {
        var study = Study(optimiser, "\"parallel\": 4", budget: 60);
        shop.During = number => Thread.Sleep(number * 7 % 5);
        for (var stop = 0; stop < 7; stop++)
        {
            shop.RunUntil(shop.Calls.Count + 3 + (stop % 3), study);
        }

        var tables = shop.Run(study);

        Assert.Equal((60, 0), (tables.Runs[0].Spent, tables.Runs[0].Restarts));
        Assert.Equal(shop.Calls.Take(60).Select(call => call.X).Order(), tables.Evaluations.Select(row => row.X[0]).Order());
        Assert.Equal(shop.Calls.Count, shop.Calls.Distinct().Count());
        Assert.Equal(tables.Evaluations.OrderBy(row => row.ElapsedSeconds), tables.Evaluations);
    }

    [Theory]
    [InlineData("flock")]
    [InlineData("brood")]
    public void Results_that_an_optimiser_no_longer_asks_for_become_its_history(string optimiser)
    {
        var study = Study(optimiser, "\"parallel\": 3");
        shop.RunUntil(8, study);
        var paid = shop.Calls.ConvertAll(call => call.X);
        shop.Drift = 0.01;

        var tables = shop.Run(study);

        Assert.Equal((20, 1), (tables.Runs[0].Spent, tables.Runs[0].Restarts));
        Assert.Equal(paid.Order(), shop.Contexts[^1].History.Select(seen => seen.Point[0]).Order());
    }

    [Theory]
    [InlineData("flock")]
    [InlineData("brood")]
    public void Nothing_is_charged_for_an_outage_that_hits_every_slot(string optimiser)
    {
        var study = Study(optimiser, "\"parallel\": 4", budget: 40);
        shop.IsDown = (number, _) => number >= 10 && shop.Contexts.Count == 1;

        // The last successes arrive among the first failures.
        shop.During = number => Thread.Sleep(number is 8 or 9 ? 10 : number >= 10 ? 8 : 0);
        Assert.Throws<StudyStoppedException>(() => shop.Run(study));
        (shop.IsDown, shop.During) = ((_, _) => false, _ => { });

        var run = shop.Run(study).Runs[0];

        Assert.Equal(("ok", 40, 0), (run.Status, run.Spent, run.FailedEvaluations));
    }

    [Fact]
    public void The_simulated_clock_agrees_with_workers_that_each_take_the_next_request() =>
        Gen.Select(Gen.Int[2, 9], Gen.Int[0, 1000]).Sample(
            (workers, seed) =>
            {
                using var other = new Workshop();
                var rows = other.Run(Study("flock", $"\"parallel\": {workers}, \"clock\": \"simulated\", \"seed\": {seed}"))
                    .Evaluations;
                var free = new double[workers];
                foreach (var row in rows.OrderBy(row => row.Replication))
                {
                    var worker = Array.IndexOf(free, free.Min());
                    Assert.Equal(free[worker] += 1 + (9 * row.X[0]), row.ElapsedSeconds);
                }

                Assert.Equal(rows.OrderBy(row => row.ElapsedSeconds), rows);
            },
            seed: "0000000000z1",
            iter: 4,
            threads: 1);

    [Fact]
    public void A_run_on_the_simulated_clock_resumes_to_the_same_tables_and_times()
    {
        var study = Study("flock", "\"parallel\": 4, \"clock\": \"simulated\"");
        var expected = Workshop.Unbroken(study).Tables;
        shop.RunUntil(9, study);

        var tables = shop.Run(study);

        Assert.Equal(expected.Content, tables.Content);
        Assert.Equal(
            expected.Evaluations.Select(row => row.ElapsedSeconds), tables.Evaluations.Select(row => row.ElapsedSeconds));
        Assert.All(tables.Recommendations, answer => Assert.Equal(
            tables.Evaluations.Single(row => row.Spent == answer.Spent).ElapsedSeconds!.Value, answer.ElapsedSeconds));
    }

    [Fact]
    public void A_list_enters_each_optimiser_once_for_each_number_of_workers()
    {
        var tables = shop.Run(Study("flock", "\"parallel\": [1, 4], \"clock\": \"simulated\""));

        Assert.Equal(["flock", "flock x4"], tables.Runs.Select(run => run.Optimiser).Order());
        Assert.Equal([1, 4], shop.Contexts.Select(context => context.Parallel).Order());
    }

    [Fact]
    public void Earlier_evaluations_are_free_and_do_not_hide_a_simulator_that_never_works()
    {
        File.WriteAllText(shop.PathTo("old.csv"), "x,objective\n0.25,0.25\n0.75,0.75\n");
        var study = Study("walker").Replace("\"use\"", "\"history\": \"old.csv\", \"use\"");
        Assert.Equal(20, shop.Run(study).Evaluations.Count);
        var given = shop.Contexts[0];
        Assert.Equal((2, 20, 0.25), (given.History.Count, given.Task.Budget, given.Space.Start[0]));

        shop.IsDown = (_, _) => true;
        Assert.StartsWith("No evaluation succeeded", shop.Run(study, "other").Runs[0].Error);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("2.5")]
    [InlineData("\"4\"")]
    [InlineData("[]")]
    [InlineData("[2, 2]")]
    [InlineData("5000")]
    public void A_wrong_number_of_slots_is_refused(string value) => Assert.Contains(
        "\"parallel\" must be a whole number from 1 to 1024",
        Assert.Throws<InputException>(() => shop.Run(Study("flock", $"\"parallel\": {value}"))).Message);

    [Theory]
    [InlineData("\"parallel\": 3", "\"parallel\" was 2 and is now 3")]
    [InlineData("\"parallel\": 2, \"clock\": \"simulated\"", "the clock was real and is now simulated")]
    public void Runs_with_other_slots_are_not_mixed_into_a_study(string keys, string complaint)
    {
        shop.Run(Study("flock", "\"parallel\": 2"));

        Assert.Contains(complaint, Assert.Throws<ResultsException>(() => shop.Run(Study("flock", keys))).Message);
    }

    private static string Study(string optimiser, string keys = "\"name\": \"bench\"", int budget = 20) =>
        $$"""
        {{keys}}, "repeats": 1, "budget": {{budget}}, "optimisers": ["{{optimiser}}"],
        "problems": [{ "use": "ramp", "options": { "noise": 0.1 } }]
        """;
}
