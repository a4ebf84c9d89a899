using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>A stored study whose budget or assessment is raised.</summary>
public sealed class GrowthTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData(Habit.Greedy, false)]
    [InlineData(Habit.Greedy, true)]
    [InlineData(Habit.Thrifty, false)]
    public void A_larger_budget_gives_the_tables_of_a_study_that_had_it_from_the_start(Habit habit, bool journalsAreGone)
    {
        shop.Run(Study(budget: 6, habit));
        DeleteJournals(journalsAreGone);

        var tables = shop.Run(Study(budget: 14, habit));

        Assert.Equal(Workshop.Unbroken(Study(budget: 14, habit)).Tables.Content, tables.Content);
        Assert.Distinct(shop.Calls);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_optimiser_that_plans_by_its_budget_goes_on_with_history_and_keeps_its_earlier_answers(bool journalsAreGone)
    {
        var before = shop.Run(Study(budget: 8, Habit.Planned, repeats: 1));
        DeleteJournals(journalsAreGone);

        var tables = shop.Run(Study(budget: 16, Habit.Planned, repeats: 1));

        Assert.Equal((1, 16, 16), (tables.Runs[0].Restarts, tables.Evaluations.Count, shop.Calls.Count));
        Assert.Equal([4.0, 8, 12, 16], tables.Recommendations.Select(row => row.Spent));
        Assert.Equal(
            [before.Recommendations[1].X, before.Recommendations[3].X], tables.Recommendations[..2].Select(row => row.X));
    }

    [Fact]
    public void While_a_budget_is_being_raised_no_run_under_the_old_one_is_reported()
    {
        shop.Run(Study(budget: 6));
        shop.RunUntil(14, Study(budget: 12));

        using var results = ResultsFolder.Open(shop.PathTo("out"));

        Assert.Empty(results.Runs());
    }

    [Fact]
    public void A_budget_that_was_raised_by_mistake_can_be_lowered_to_what_has_been_spent()
    {
        shop.Run(Study(budget: 6));
        shop.RunUntil(14, Study(budget: 600));

        Assert.Contains("has spent 8", Assert.Throws<ResultsException>(() => shop.Run(Study(budget: 7))).Message);
        Assert.Equal(Workshop.Unbroken(Study(budget: 8)).Tables.Content, shop.Run(Study(budget: 8)).Content);
        Assert.Equal(16, shop.Calls.Count);
    }

    [Fact]
    public void Checkpoints_that_move_get_the_best_point_so_far_if_that_is_what_the_optimiser_recommended()
    {
        shop.Run(Study(budget: 8, Habit.Planned, repeats: 1));

        // Its points fall from the sixth on, and the new checkpoint lies between two old ones.
        var tables = shop.Run(Study(budget: 14, Habit.Planned, repeats: 1));

        Assert.Equal((7, tables.Evaluations[6].X[0]), (tables.Recommendations[1].Spent, tables.Recommendations[1].X[0]));
    }

    [Fact]
    public void A_larger_assessment_pays_only_for_its_new_replications()
    {
        var larger = Study(8, noise: 0.1, assessment: """ "replications": 3, "finalReplications": 9, "baselinePoints": 7 """);
        shop.Run(Study(8, noise: 0.1, assessment: """ "baselinePoints": 3 """));

        var tables = shop.Run(larger);

        Assert.Equal(Workshop.Unbroken(larger).Tables.Content, tables.Content);
        Assert.Distinct(shop.Calls);
        Assert.Equal([3, 9], tables.Recommendations.Select(row => row.Replications).Distinct());
    }

    [Fact]
    public void Without_journals_a_larger_assessment_is_made_anew_but_no_search_is()
    {
        var larger = Study(8, noise: 0.1, assessment: """ "finalReplications": 9 """);
        shop.Run(Study(8, noise: 0.1));
        DeleteJournals(true);
        shop.Calls.Clear();

        var tables = shop.Run(larger);

        var unbroken = Workshop.Unbroken(larger);
        Assert.Equal(unbroken.Tables.Content, tables.Content);
        Assert.Equal(unbroken.Calls - 16, shop.Calls.Count);
    }

    [Theory]
    [InlineData(7, "", "had budget 8 and now has 7")]
    [InlineData(9, "\"finalReplications\": 3", "other assessment settings")]
    [InlineData(9, "\"checkpoints\": 8", "other assessment settings")]
    public void What_is_not_growth_is_refused(int budget, string assessment, string cause)
    {
        shop.Run(Study(8, noise: 0.1));

        var refusal = Assert.Throws<ResultsException>(() => shop.Run(Study(budget, noise: 0.1, assessment: assessment)));

        Assert.Contains(cause, refusal.Message);
    }

    private static string Study(
        int budget, Habit habit = Habit.Greedy, int repeats = 2, double noise = 0, string assessment = "") =>
        FormattableString.Invariant($$"""
            "repeats": {{repeats}}, "budget": {{budget}}, "assessment": { {{assessment}} },
            "problems": [{ "use": "ramp", "options": { "noise": {{noise}} } }],
            "optimisers": [{ "use": "walker", "options": { "habit": "{{habit}}" } }]
            """);

    private void DeleteJournals(bool really)
    {
        if (really)
        {
            Directory.Delete(shop.PathTo("out/journal"), recursive: true);
        }
    }
}
