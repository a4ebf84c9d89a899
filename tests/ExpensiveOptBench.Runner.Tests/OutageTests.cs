using CsCheck;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>A simulator that fails for reasons which have nothing to do with the point.</summary>
public sealed class OutageTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Whenever_an_outage_begins_the_study_stops_and_later_ends_as_an_unbroken_one()
    {
        var study = Study(noise: 0.1, failsAbove: 0.6, repeats: 2);
        var (unbroken, calls) = Workshop.Unbroken(study);
        Gen.Select(Gen.Int[1, calls - 1], Gen.Int[1, 2]).Sample(
            (start, tries) =>
            {
                using var own = new Workshop { IsDown = (call, _) => call >= start };
                for (var n = 0; n < tries; n++)
                {
                    var stopped = Assert.Throws<StudyStoppedException>(() => own.Run(study));
                    Assert.Contains("fails even where it had succeeded: no licence", stopped.Message);
                }

                own.IsDown = (_, _) => false;

                Assert.Equal(unbroken.Content, own.Run(study).Content);
            },
            seed: "0000000000aa",
            iter: 25,
            threads: 1);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(26)]
    public void An_outage_that_ends_at_any_moment_of_the_next_try_is_not_charged(int start)
    {
        var study = Study(noise: 0.1);
        var unbroken = Workshop.Unbroken(study).Tables.Content;
        foreach (var more in Enumerable.Range(1, 3))
        {
            using var own = new Workshop { IsDown = (call, _) => call >= start };
            Assert.Throws<StudyStoppedException>(() => own.Run(study));
            var end = own.Calls.Count + more;
            own.IsDown = (call, _) => call < end;

            Assert.Equal(unbroken, own.Run(study).Content);
        }
    }

    [Fact]
    public void Where_the_journals_are_gone_the_tables_show_that_the_simulator_had_worked()
    {
        shop.Run(Study());
        Directory.Delete(shop.PathTo("out/journal"), recursive: true);
        shop.IsDown = (_, _) => true;

        Assert.Throws<StudyStoppedException>(() => shop.Run(Study(repeats: 2)));
        Assert.Equal(20 + 3 + 3, shop.Calls.Count);
    }

    [Fact]
    public void Runs_that_were_stopped_by_another_workers_finding_lose_nothing_either()
    {
        var (study, settings) = (Study(repeats: 4), new RunSettings { Workers = 4 });
        shop.IsDown = (call, _) => call >= 20;
        Assert.Throws<StudyStoppedException>(() => shop.Run(study, settings: settings));
        shop.IsDown = (_, _) => false;

        Assert.Equal(Workshop.Unbroken(study).Tables.Content, shop.Run(study, settings: settings).Content);
    }

    [Fact]
    public void An_outage_of_the_top_fidelity_alone_is_noticed_and_not_charged()
    {
        var study = Study(Habit.Thrifty);
        shop.IsDown = (call, fidelity) => call >= 4 && fidelity.Cost == 1;
        Assert.Throws<StudyStoppedException>(() => shop.Run(study));
        shop.IsDown = (_, _) => false;

        var run = shop.Run(study).Runs[0];

        Assert.Equal(("ok", 0L), (run.Status, run.FailedEvaluations));
        Assert.InRange(run.Spent, 19.5, 20);
    }

    [Fact, Long]
    public void Asked_to_it_waits_for_the_simulator_and_says_so()
    {
        var (isOver, study) = (false, Study());
        shop.IsDown = (call, _) => call >= 5 && !Volatile.Read(ref isOver);
        var settings = new RunSettings { Progress = progress => isOver |= progress.Outage?.Contains("no licence") == true };

        var tables = shop.Run(study + """, "limits": { "outageSeconds": 600 }""", settings: settings);

        Assert.Equal(Workshop.Unbroken(study).Tables.Content, tables.Content);
        Assert.Equal(20, shop.Successes);
    }

    [Fact]
    public void A_region_that_really_fails_is_charged_and_costs_only_a_few_checks()
    {
        var study = Study(Habit.Blind, failsAbove: 0.5, budget: 400);

        var tables = shop.Run(study);

        Assert.Equal(tables.Evaluations.Count(row => row.X[0] > 0.5), tables.Runs[0].FailedEvaluations);
        Assert.InRange(shop.Calls.Count, 401, 405);
        Assert.Equal(tables.Content, shop.Retry(study).Content);
    }

    [Fact]
    public void A_simulator_that_fails_half_the_time_at_random_is_no_outage()
    {
        var luck = new Random(1);
        shop.IsDown = (call, _) => call < 4 ? call % 2 == 1 : luck.Next(2) == 0;

        var tables = shop.Run(Study(Habit.Blind, repeats: 40));

        Assert.InRange(tables.Runs.Sum(run => run.FailedEvaluations), 340, 460);
    }

    [Fact]
    public void A_simulator_that_never_worked_fails_its_run_and_a_retry_starts_it_again()
    {
        shop.IsDown = (_, _) => true;
        Assert.StartsWith("No evaluation succeeded", shop.Run(Study()).Runs[0].Error);
        Assert.Equal(20, shop.Calls.Count);
        shop.IsDown = (_, _) => false;

        Assert.Equal(Workshop.Unbroken(Study()).Tables.Content, shop.Retry(Study()).Content);
    }

    [Theory]
    [InlineData(Habit.Blind, false)]
    [InlineData(Habit.Blind, true)]
    [InlineData(Habit.Greedy, false)]
    public void A_retry_redoes_the_failures_of_a_run_that_ended_well_and_pays_for_no_success_twice(
        Habit habit, bool journalsAreGone)
    {
        var study = Study(habit);
        shop.IsDown = (call, _) => call is 2 or 3 or 9 or 10;
        Assert.Equal(("ok", 4L), shop.Run(study).Runs.Select(run => (run.Status, run.FailedEvaluations)).Single());
        if (journalsAreGone)
        {
            Directory.Delete(shop.PathTo("out/journal"), recursive: true);
        }

        var tables = shop.Retry(study);

        Assert.Equal((0L, 20.0, 20), (tables.Runs[0].FailedEvaluations, tables.Runs[0].Spent, shop.Successes));
        Assert.Equal(
            shop.Calls.Where(call => !call.Failed).Select(call => call.X).Order(),
            tables.Evaluations.Select(row => row.X[0]).Order());
        Assert.Equal(habit == Habit.Blind, Workshop.Unbroken(study).Tables.Content.SequenceEqual(tables.Content));
    }

    [Fact]
    public void A_retry_that_is_stopped_keeps_what_it_has_redone()
    {
        var study = Study(Habit.Blind);
        shop.IsDown = (call, _) => call < 20 && call % 3 == 1 && call != 19;
        shop.Run(study);
        shop.StopAt = 23;
        Assert.ThrowsAny<OperationCanceledException>(() => shop.Retry(study));

        Assert.Equal(Workshop.Unbroken(study).Tables.Content, shop.Run(study).Content);
        Assert.Equal(20, shop.Successes);
    }

    [Fact]
    public void A_retry_that_cures_nothing_does_not_restart_an_optimiser_that_cannot_repeat_itself()
    {
        var study = Study(Habit.Blind, failsAbove: 0.7);
        var before = shop.Run(study);
        shop.Drift = 1e-9;

        Assert.Equal(before.Content, shop.Retry(study).Content);
    }

    private static string Study(
        Habit habit = Habit.Greedy, double noise = 0, double failsAbove = 1, int repeats = 1, int budget = 20) =>
        FormattableString.Invariant($$"""
            "repeats": {{repeats}}, "budget": {{budget}},
            "problems": [{ "use": "ramp", "options": { "noise": {{noise}}, "failsAbove": {{failsAbove}} } }],
            "optimisers": [{ "use": "walker", "options": { "habit": "{{habit}}" } }]
            """);
}
