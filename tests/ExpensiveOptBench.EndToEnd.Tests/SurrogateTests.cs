using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner;
using ExpensiveOptBench.Workbench.Surrogates;
using static System.FormattableString;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class SurrogateTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Long]
    public void The_mean_and_the_noise_of_a_known_function_are_learnt_from_a_log()
    {
        static double Mean(double a, string colour) => (10 * a * a) + (colour == "red" ? 5 : 0);
        var random = new RandomStream(1);
        var rows =
            from n in Enumerable.Range(0, 400)
            let a = random.NextDouble()
            let colour = n % 3 == 0 ? "red" : n % 3 == 1 ? "green" : "blue"
            from replication in Enumerable.Range(0, 4)
            select Invariant($"{a:R};{colour};{Mean(a, colour) + ((a < 0.5 ? 0.2 : 1) * random.NextNormal()):F4}")
                .Replace('.', ',');
        var finished = Learn(string.Join('\n', ["a;colour;y", .. rows, "0,5;red;NaN"]));
        Assert.Contains("1 failed evaluations", finished.Errors);
        Assert.True(finished.Json.GetProperty("trusted").GetBoolean());
        Assert.Equal(400, finished.Json.GetProperty("responses")[0].GetProperty("heldOut").GetInt32());

        var points = Eob.Run(scratch, "eval", "surrogate", "--set", "model=m.surrogate", "--replications", "400",
            "--format", "json", "--points", scratch.Write("p.csv", "a,colour\n0.2,red\n0.8,blue\n")).Expect(0).Json;
        Assert.Equal(Mean(0.2, "red"), points[0].GetProperty("mean").GetDouble(), 0.5);
        Assert.Equal(Mean(0.8, "blue"), points[1].GetProperty("mean").GetDouble(), 0.7);
        Assert.Equal(0.2, points[0].GetProperty("sd").GetDouble(), 0.1);
        Assert.Equal(1, points[1].GetProperty("sd").GetDouble(), 0.25);
    }

    [Theory, Long]
    [InlineData(1)]
    [InlineData(0)]
    public void Replicated_noise_or_a_constant_is_too_poor_to_trust(double size)
    {
        // A fit that held out replications, and not points, would find each value in its training set.
        var random = new RandomStream(2);
        var rows = Enumerable.Range(0, 60).Select(_ => Invariant($"{random.NextDouble()},{size * random.NextNormal()}"));
        var finished = Learn(string.Join('\n', rows.SelectMany(row => Enumerable.Repeat(row, 5)).Prepend("a,y")));
        Assert.Contains("too poor to trust", finished.Errors);
    }

    [Fact, Long]
    public void A_surrogate_of_stored_results_keeps_the_constraints_is_repeatable_and_can_be_searched()
    {
        const string study = """
            { "repeats": 5, "budget": 15, "optimisers": ["random"], "assessment": { "checkpoints": 1, "finalReplications": 2 },
              "problems": [{ "use": "command", "options": { "command": ["sh", "sim.sh"], "goal": "maximise",
                "variables": [{ "name": "a", "type": "integer", "min": 0, "max": 99 },
                              { "name": "b", "type": "integer", "min": 0, "max": 99 }],
                "linearConstraints": [{ "weights": { "a": 1, "b": 1 }, "max": 100 }],
                "constraints": [{ "output": "load", "limit": 50 }] } }] }
            """;
        Prerequisite.Program("sh");
        scratch.Write("sim.sh", """
            read p; a=${p#*'"a":'}; a=${a%%,*}
            echo "{\"objective\": ${a}e200, \"outputs\": {\"load\": $a}}"
            """);
        Eob.RunStudy(scratch, study).Expect(0);
        Assert.Contains(
            "holding out whole repeats", Eob.Run(scratch, "surrogate", "out", "--out", "a.surrogate").Expect(0).Errors);
        Eob.Run(scratch, "surrogate", "out", "--out", "b.surrogate").Expect(0);
        Assert.Equal(File.ReadAllText(scratch.PathTo("a.surrogate")), File.ReadAllText(scratch.PathTo("b.surrogate")));

        Eob.RunStudy(scratch, """
            { "repeats": 1, "budget": 200, "optimisers": ["random"],
              "problems": [{ "use": "surrogate", "options": { "model": "a.surrogate" } }] }
            """, "cheap").Expect(0);
        Assert.Empty(Tables.Query(scratch.PathTo("cheap"), "from evaluations where x[1] + x[2] > 100"));
        Assert.Equal(
            ["True"], Tables.Query(scratch.PathTo("cheap"), "select feasible and value between 40e200 and 55e200 from runs"));
    }

    [Fact]
    public void The_hospital_surrogate_ranks_fresh_points_as_the_simulator_does()
    {
        using var study = Load("\"hospital\", \"hospital-surrogate\"");
        var (simulator, surrogate) = (study.Definition.Problem("hospital"), study.Definition.Problem("hospital-surrogate"));
        var (random, model) = (new RandomStream(3), (IExactMean)surrogate.Problem);
        var values = Enumerable.Range(0, 300).Select(n => (n, X: simulator.Task.Space.Sample(random)))
            .Select(one => (simulator.Simulate(one.X, 0, one.n, 0).Objective, model.Mean(one.X).Objective));

        Assert.InRange(FitQuality.Of([.. values], 0, NoiseSource.None).RankCorrelation!.Value, 0.9, 1);
        Assert.Equal(JsonSerializer.Serialize(simulator.Entry.Variables), JsonSerializer.Serialize(surrogate.Entry.Variables));
        Assert.False(surrogate.Entry.Anchors.Provisional);
    }

    [Fact]
    public void Rank_correlation_with_ties_is_the_closed_form()
    {
        // The centred ranks are (-1.5, 0, 0, 1.5) and (-1.5, 0.5, -0.5, 1.5).
        var quality = FitQuality.Of([(1, 1), (2, 5), (2, 2), (3, 7)], 0, NoiseSource.None);
        Assert.Equal(4.5 / Math.Sqrt(4.5 * 5), quality.RankCorrelation!.Value, 1e-12);
        Assert.Equal(2.5, quality.Rmse, 1e-12);
    }

    [Theory]
    [InlineData("a,y\n1,2\n2,3\n", "needs 20")]
    [InlineData("a,y\n1,2\n2,3\nthree,4\n", "log.csv:4")]
    [InlineData("y\n1\n2\n", "no column is left")]
    public void A_bad_log_is_refused_with_the_cause(string log, string cause)
    {
        var csv = new CsvLog(scratch.Write("log.csv", log));
        Assert.Contains(cause, Assert.Throws<InputException>(() => new SurrogateFit(csv.Read().Log)).Message);
    }

    [Fact]
    public void A_file_that_is_no_surrogate_is_not_overwritten()
    {
        var log = scratch.Write("log.csv", "a,y\n1,2\n");
        Assert.Contains("left alone", Eob.Run(scratch, "surrogate", log, "--out", log).Expect(2).Errors);
    }

    [Theory]
    [InlineData("\"surrogateFormat\":1", "\"surrogateFormat\":3", "Update eob")]
    [InlineData("\"features\":[-1,", "\"features\":[", "damaged")]
    [InlineData("\"features\":[-1,", "\"features\":[99,", "damaged")]
    public void A_newer_or_damaged_model_is_refused(string good, string bad, string cause)
    {
        var model = File.ReadAllText(Repository.PathTo("problems/Surrogate/data/hospital.surrogate"));
        scratch.Write("m.surrogate", model.Replace(good, bad));
        var error =
            Assert.Throws<InputException>(() => Load("""{ "use": "surrogate", "options": { "model": "m.surrogate" } }"""));
        Assert.Contains(cause, error.Message);
    }

    private Study Load(string problems) => Study.Load(
        scratch.Write("s.json", $$"""{ "optimisers": ["random"], "problems": [{{problems}}] }"""),
        Path.Combine(Eob.Folder, "plugins"));

    private Finished Learn(string log) =>
        Eob.Run(scratch, "surrogate", scratch.Write("log.csv", log), "--out", "m.surrogate", "--format", "json").Expect(0);
}
