namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void List_gives_ids_and_options_as_JSON()
    {
        var json = Eob.Run(scratch, "list", "--format", "json").Expect(0).Json;

        Assert.Contains(json.GetProperty("optimisers").EnumerateArray(), plugin =>
            plugin.GetProperty("id").GetString() == "gp-bo");
        var hospital = json.GetProperty("problems")
            .EnumerateArray()
            .Single(plugin => plugin.GetProperty("id").GetString() == "hospital");
        Assert.Equal(29, hospital.GetProperty("variables").GetArrayLength());
        Assert.Contains("variables[].choices", Eob.Run(scratch, "list", "command").Expect(0).Output);
    }

    [Fact]
    public void Eval_reads_points_from_a_spreadsheet_whatever_the_culture()
    {
        scratch.Write("points.csv", "My points\r\nX2;X1\r\n2,275;3,14159265\r\n\r\n0;0\r\n");
        var german = new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" };

        var json = new Started(
            Eob.Program,
            ["eval", "branin", "--points", "points.csv", "--format", "json"],
            scratch.Folder,
            german)
            .Wait()
            .Expect(0)
            .Json;

        Assert.Equal(0.397887, json[0].GetProperty("mean").GetDouble(), 1e-6);
        Assert.Equal(56 - (10 / (8 * Math.PI)), json[1].GetProperty("mean").GetDouble(), 1e-9);
    }

    [Fact]
    public void Eval_sets_options_and_simulates_a_plan_that_breaks_a_constraint()
    {
        var noisy = Eob.Run(
                scratch,
                "eval",
                "branin",
                "--set",
                "noiseSd=2",
                "--at",
                "x1=0,x2=0",
                "--replications",
                "4000",
                "--format",
                "json")
            .Expect(0)
            .Json[0];
        var partial = Eob.Run(scratch, "eval", "ems", "--at", "district1=8,district2=8", "--format", "json").Expect(0);
        var over = partial.Json[0];

        Assert.Equal(2, noisy.GetProperty("sd").GetDouble(), 0.1);
        Assert.Contains("start values: district3=2, district4=2,", partial.Errors);
        Assert.False(over.GetProperty("feasible").GetBoolean());
        Assert.InRange(over.GetProperty("outputs").GetProperty("survival").GetProperty("mean").GetDouble(), 0, 1);
    }

    [Fact, Long]
    public void Anchors_finds_a_known_optimum_in_a_form_that_a_study_can_freeze()
    {
        var made = Eob.Run(scratch, "anchors", "hartmann6", "--evaluations", "10000").Expect(0);
        scratch.Write("anchors.json", made.Output);

        Assert.InRange(made.Json.GetProperty("best").GetDouble(), -3.32238, -3.2);
        var run = Eob.RunStudy(
            scratch,
            """
            { "repeats": 1, "problems": [{ "use": "hartmann6", "budget": 5, "instance": 3, "anchors": "anchors.json" }], "optimisers": ["random"] }
            """);
        Assert.DoesNotContain("provisional", run.Expect(0).Output);
    }

    [Theory]
    [InlineData("run missing.json", "no such study file")]
    [InlineData("run --workers 0", "--workers must be a whole number from 1")]
    [InlineData("run --shard 2/2", "I from 0 to N - 1")]
    [InlineData("rnu", "`eob --help`")]
    [InlineData("report .", "not a results folder")]
    [InlineData("list tep", "Did you mean \"tpe\"?")]
    [InlineData("eval branin --at x1=99", "\"x1\" is 99, but must be a number from -5 to 10")]
    [InlineData("eval branin --at x1=0,5", "with a point for decimals")]
    [InlineData("eval branin --set noise=1", "\"noise\" is not a key")]
    [InlineData("eval hospital --fidelity best", "has only high, single, low")]
    public void Bad_input_gets_its_cause_and_exit_code_2(string arguments, string cause)
    {
        var run = Eob.Run(scratch, arguments.Split(' ')).Expect(2);

        Assert.Contains(cause, run.Errors);
        Assert.Empty(run.Output);
    }
}
