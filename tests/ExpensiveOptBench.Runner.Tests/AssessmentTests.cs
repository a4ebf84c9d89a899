using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>Whole studies of a simulator whose true means are known, run in this process.</summary>
public sealed class AssessmentTests : IDisposable
{
    private static readonly string Plugins =
        $"\"pluginPaths\": [{JsonSerializer.Serialize(typeof(AssessmentTests).Assembly.Location)}]";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(0.1, "", 50)]
    [InlineData(0.9, "", 50)]
    [InlineData(0.5, "", 400)]
    [InlineData(0.5, "\"mostReplications\": 130,", 130)]
    public void A_plan_is_assessed_further_only_while_its_verdict_is_close_and_within_the_cap(double x, string cap, int usual)
    {
        using var results = Run($$"""
            "repeats": 9, "assessment": { {{cap}} "checkpoints": 2, "finalReplications": 50 },
            "problems": [{ "use": "bowl", "options": { "limit": 0.5 } }], "optimisers": [{ "use": "at", "options": { "x": {{x}} } }]
            """);

        var counts = results.Recommendations().ToLookup(row => row.Share, row => row.Replications);

        Assert.Equal([10], counts[0.5].Distinct());
        Assert.Equal((usual, usual), (counts[1].Order().ElementAt(2), counts[1].Max()));
    }

    [Fact]
    public void Over_many_repeats_a_plan_exactly_at_its_limit_is_seldom_given_a_verdict()
    {
        using var results = Run("""
            "repeats": 300, "assessment": { "checkpoints": 1, "finalReplications": 5 },
            "problems": [{ "use": "bowl", "options": { "limit": 0.5 } }], "optimisers": [{ "use": "at", "options": { "x": 0.5 } }]
            """);

        var verdicts = results.Recommendations().Select(row => results.Manifest.Problems[0].On(Estimate.Of(row))).ToList();

        // Three early looks at 0.5% and the last at 2.5% make 4% a side, which has a standard error of 3.4 in 300.
        Assert.InRange(verdicts.Count(verdict => verdict == Feasibility.Feasible), 1, 22);
        Assert.InRange(verdicts.Count(verdict => verdict == Feasibility.Infeasible), 1, 22);
    }

    [Fact]
    public void Failed_replications_are_stored_with_their_cause_and_the_plan_is_not_the_best()
    {
        using var results = Run("""
            "repeats": 2, "assessment": { "checkpoints": 1, "finalReplications": 200 },
            "problems": [{ "use": "bowl", "options": { "noise": 0.01, "crashesBelow": 0.5 } }],
            "optimisers": [{ "use": "at", "as": "crashing", "options": { "x": 0 } }, { "use": "at", "options": { "x": 0.6 } }]
            """);

        var crashing = results.Recommendations().Last();

        Assert.Equal(200, crashing.Replications + crashing.FailedReplications);
        Assert.InRange(crashing.FailedReplications!.Value, 120, 160);
        Assert.StartsWith("diverged at step", crashing.Error);
        Assert.StartsWith("bowl/at/", results.Manifest.Problems[0].Playoff!.Winner);
    }

    [Fact]
    public void The_best_plans_value_is_not_flattered_by_having_been_chosen()
    {
        List<(double Luckiest, double Fresh)> errors = [];
        foreach (var seed in Enumerable.Range(0, 12))
        {
            using var results = Run($$"""
                "seed": {{seed}}, "repeats": 20, "assessment": { "checkpoints": 1, "finalReplications": 5, "baselinePoints": 0 },
                "problems": ["bowl"], "optimisers": ["scatter"]
                """);
            var (playoff, finals) = (results.Manifest.Problems[0].Playoff!, results.Recommendations().ToList());
            var (luckiest, winner) = (finals.MinBy(row => row.Value)!, finals.Single(row => row.RunId == playoff.Winner));
            errors.Add(
                (luckiest.Value!.Value - Math.Pow(luckiest.X[0], 2), playoff.Estimate!.Value!.Value - Math.Pow(winner.X[0], 2)));
            Assert.Equal((10, 100), (playoff.Plans, playoff.Estimate.Replications));
            Directory.Delete(results.Path, recursive: true);
        }

        // Each fresh value has a standard error of 0.1.
        Assert.InRange(errors.Average(error => error.Fresh), -3 * 0.1 / Math.Sqrt(12), 3 * 0.1 / Math.Sqrt(12));
        Assert.InRange(errors.Average(error => error.Luckiest), -1.2, -0.4);
    }

    [Fact]
    public void If_all_of_its_leaders_were_lucky_to_keep_a_limit_the_playoff_goes_on_to_the_others()
    {
        // Thirty plans are just over the limit, and with so few replications and no second look many seem to keep it.
        var over = Enumerable.Range(0, 30).Select(n => $$"""{ "use": "at", "as": "over{{n}}", "options": { "x": 0.{{550 + n}} } }""");
        using var results = Run($$"""
            "repeats": 8, "budget": 1,
            "assessment": { "checkpoints": 1, "finalReplications": 2, "mostReplications": 2, "bestPlanReplications": 1000 },
            "problems": [{ "use": "bowl", "options": { "limit": 0.5, "centre": 1, "noise": 0.001 } }],
            "optimisers": [{{string.Join(',', over)}}, { "use": "at", "as": "safe", "options": { "x": 0 } }]
            """);

        Assert.StartsWith("bowl/safe/", results.Manifest.Problems[0].Playoff!.Winner);
        Assert.InRange(results.Manifest.Problems[0].Playoff!.Plans, 11, 31);
    }

    [Fact]
    public void A_few_failures_count_against_a_plan_in_the_playoff_as_in_its_score()
    {
        // The means are 0.16 and 0.17 under a baseline of 1, so failing one time in twenty costs more than the lead.
        using var results = Run("""
            "repeats": 2, "budget": 5, "assessment": { "checkpoints": 1, "finalReplications": 400 },
            "problems": [{ "use": "bowl", "anchors": { "baseline": 1, "best": 0 },
                           "options": { "noise": 0.001, "crashesBelow": 0.41, "crashShare": 0.05 } }],
            "optimisers": [{ "use": "at", "as": "flaky", "options": { "x": 0.4 } }, { "use": "at", "options": { "x": 0.4123 } }]
            """);

        Assert.StartsWith("bowl/at/", results.Manifest.Problems[0].Playoff!.Winner);
    }

    [Fact]
    public void A_playoff_is_the_same_after_adding_entrants_after_merging_shards_and_without_the_journal()
    {
        const string Start = """ "repeats": 4, "assessment": { "finalReplications": 5 }, "problems": ["bowl"], "optimisers": """;
        const string Whole = Start + """["scatter", { "use": "at", "options": { "x": 0.4 } }]""";
        var expected = PlayoffOf(Run(Whole, new() { Folder = scratch.PathTo("whole") }));

        Assert.NotEqual(expected, PlayoffOf(Run(Start + """["scatter"]""")));
        Assert.Equal(expected, PlayoffOf(Run(Whole)));
        Directory.Delete(scratch.PathTo("out/journal"), recursive: true);
        Assert.Equal(expected, PlayoffOf(Run(Whole)));
        Assert.False(Directory.Exists(scratch.PathTo("out/journal")));

        string[] shards = [scratch.PathTo("0"), scratch.PathTo("1")];
        Assert.All(shards.Index(),
            one => Assert.Equal("null", PlayoffOf(Run(Whole, new() { Folder = one.Item, Shard = new(one.Index, 2) }))));
        ShardMerge.Merge(shards, scratch.PathTo("merged"));
        Assert.Equal(expected, PlayoffOf(Run(Whole, new() { Folder = scratch.PathTo("merged") })));

        static string PlayoffOf(ResultsFolder results) => JsonSerializer.Serialize(results.Manifest.Problems[0].Playoff);
    }

    [Theory]
    [InlineData(Manifest.CurrentRules, 0, 1)]
    [InlineData(Manifest.FirstRules, 10, 12)]
    public void An_entrant_that_states_no_recommendation_is_kept_on_the_safe_side_of_a_noisy_limit(int rules, int least, int most)
    {
        // The objective falls as x rises, and the limit is x <= 0.5.
        using var results = Run(
            """
            "repeats": 12, "budget": 100, "assessment": { "checkpoints": 1, "baselinePoints": 0 }, "optimisers": ["scatter"],
            "problems": [{ "use": "bowl", "options": { "limit": 0.5, "centre": 1, "noise": 0.001, "outputNoise": 0.1 } }]
            """,
            new() { Rules = rules });

        Assert.InRange(results.Recommendations().Count(row => row.X[0] > 0.5), least, most);
        Assert.All(results.Recommendations(), row => Assert.InRange(row.X[0], 0.35, 1));
    }

    [Fact]
    public void Nor_is_it_given_a_plan_that_it_has_seen_to_fail_often()
    {
        using var results = Run("""
            "repeats": 10, "budget": 60, "assessment": { "checkpoints": 1 },
            "problems": [{ "use": "bowl", "options": { "noise": 0.01, "crashesBelow": 0.5 } }],
            "optimisers": [{ "use": "scatter", "options": { "levels": 3 } }]
            """);

        Assert.All(results.Recommendations(), row => Assert.Equal([0.5], row.X));
    }

    [Theory]
    [InlineData("", "high 1, mid 0.5, low 0.001", 1000)]
    [InlineData("\"fidelities\": [\"high\"],", "high 1", 1)]
    [InlineData("\"fidelities\": [\"low\", \"high\"], \"costs\": { \"low\": 0.05 },", "high 1, low 0.05", 20)]
    [InlineData("\"costs\": { \"low\": 0.25, \"mid\": 0.1, \"high\": 1 },", "high 1, low 0.25, mid 0.1", 10)]
    public void A_study_can_restrict_and_reprice_fidelities(string keys, string offered, int evaluations)
    {
        using var results = Run($$"""
            "repeats": 1, "budget": 1, "problems": [{ {{keys}} "use": "bowl" }],
            "optimisers": [{ "use": "scatter", "options": { "cheapest": true } }]
            """);

        var fidelities = results.Manifest.Problems[0].Fidelities;
        Assert.Equal(offered, string.Join(", ", fidelities.Select(fidelity => $"{fidelity.Name} {fidelity.Cost}")));
        Assert.Equal((evaluations, 0), (results.Runs().Single().Evaluations, results.Runs().Single().FailedEvaluations));
    }

    [Theory]
    [InlineData("\"fidelities\": [\"high\", \"lwo\"]", "It has no fidelity \"lwo\". Did you mean \"low\"?")]
    [InlineData("\"fidelities\": [\"low\"]", "Add \"high\" to \"fidelities\"")]
    [InlineData("\"fidelities\": []", "Add \"high\" to \"fidelities\"")]
    [InlineData("\"costs\": 0.1", "\"costs\" must be an object")]
    [InlineData("\"costs\": { \"low\": 0 }", "must be a number from 1e-9 to under 1")]
    [InlineData("\"costs\": { \"low\": 1e99 }", "must be a number from 1e-9 to under 1")]
    [InlineData("\"costs\": { \"high\": 0.5 }", "is 1, the unit of the budget")]
    [InlineData("\"costs\": { \"low\": 0.1, \"low\": 0.2 }", "is given twice")]
    [InlineData("\"costs\": { \"low\": 0.1 }, \"fidelities\": [\"high\"]", "leaves it out")]
    public void A_wrong_offer_of_fidelities_is_refused_with_the_way_out(string keys, string message)
    {
        var error = Assert.Throws<InputException>(() => Run($$""" "problems": [{ "use": "bowl", {{keys}} }], "optimisers": ["at"]"""));

        Assert.Contains("bench.json:1: problem \"bowl\": ", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Runs_at_two_prices_are_never_mixed_in_one_folder()
    {
        Run(""" "repeats": 1, "problems": ["bowl"], "optimisers": ["at"]""").Dispose();

        var error = Assert.Throws<ResultsException>(() =>
            Run(""" "repeats": 1, "problems": [{ "use": "bowl", "costs": { "low": 0.1 } }], "optimisers": ["at"]"""));

        Assert.Contains("has other fidelities or costs", error.Message);
    }

    [Fact]
    public void The_manifest_says_who_ran_as_a_variant()
    {
        using var results = Run("""
            "repeats": 1, "problems": ["bowl"], "optimisers": ["scatter", { "use": "scatter", "as": "grid", "options": { "levels": 3 } }]
            """);

        Assert.Equal([new("bowl", "grid", "it keeps to a grid")], results.Manifest.Variants);
    }

    private ResultsFolder Run(string keys, RunSettings? settings = null)
    {
        using var study = Study.Load(scratch.Write("bench.json", $"{{ {Plugins}, {keys} }}"));
        return study.Run((settings ?? new()) with { Folder = settings?.Folder ?? scratch.PathTo("out"), Workers = 1 });
    }

    public sealed record BowlOptions(
        double Noise = 1,
        double OutputNoise = 0.3,
        double? Limit = null,
        double Centre = 0,
        double CrashesBelow = 0,
        double CrashShare = 0.7);

    public sealed record AtOptions(double X = 0);

    public sealed record ScatterOptions(int Levels = 0, bool Cheapest = false);

    [Problem("bowl", "1.0", "The objective's mean is (x - centre)^2, and the output's is x.")]
    public sealed class Bowl(BowlOptions options) : IProblem
    {
        public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)]))
        {
            Fidelities = [Fidelity.High, new("mid", 0.5m), new("low", 0.001m)],
            Outputs = ["load"],
            StochasticConstraints = options.Limit is { } limit ? [new("load", limit)] : [],
            DefaultBudget = 10,
        };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
            !Info.Fidelities.Contains(fidelity) ? Outcome.Failure("not one of its own fidelities")
            : point[0] < options.CrashesBelow && streams["crash"].NextDouble() < options.CrashShare
                ? Outcome.Failure($"diverged at step {streams.Seed}")
            : new(
                Math.Pow(point[0] - options.Centre, 2) + (options.Noise * streams["value"].NextNormal()),
                point[0] + (options.OutputNoise * streams["load"].NextNormal()));
    }

    [Optimiser("at", "1.0", "Recommends one point.")]
    public sealed class At(AtOptions options) : IOptimiser
    {
        public IReadOnlyList<Request> Ask() => [new([options.X])];

        public void Tell(IReadOnlyList<Observation> observations) { }

        public Point Recommend() => [options.X];
    }

    [Optimiser("scatter", "1.0", "Random search that recommends nothing.")]
    public sealed class Scatter(OptimiserContext context, ScatterOptions options) : IOptimiser, IVariant<ScatterOptions>
    {
        public static string? Departure(SearchTask task, ScatterOptions options) =>
            options.Levels > 0 ? "it keeps to a grid" : null;

        public IReadOnlyList<Request> Ask() =>
        [
            new([options.Levels > 0
                ? context.Random.NextInt(options.Levels) / (options.Levels - 1.0)
                : context.Random.NextDouble()])
            {
                Fidelity = context.Task.Fidelities[options.Cheapest ? ^1 : 0],
            },
        ];

        public void Tell(IReadOnlyList<Observation> observations) { }
    }
}
