using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Simulation;
using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class ExpoBenchTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("[3.5]", 3.5)]
    [InlineData("[[-1.234]]", -1.234)]
    [InlineData("[ 3.]", 3.0)]
    [InlineData("np.float64(1e-05)", 1e-5)]
    [InlineData("[np.float64(3.5)]", 3.5)]
    [InlineData("array([[3.5]], dtype=float32)", 3.5)]
    [InlineData("[nan]", null)]
    [InlineData("np.float64(inf)", null)]
    public void A_fitness_may_be_wrapped_as_NumPy_prints_it(string fitness, double? value) =>
        Assert.Equal(value, ExpoBenchLog.Read([Log((fitness, "[1]"))])[0].Iterations[0].Objective);

    [Theory]
    [InlineData("[3.5 2.5]", "[1]", "does not hold one number")]
    [InlineData("[3,5]", "[1]", "does not hold one number")]
    [InlineData("[]", "[1]", "does not hold one number")]
    [InlineData("(3.5)", "[1]", "is not a number")]
    [InlineData("1", "[1 2 3 ... 7 8 9]", "was cut short")]
    public void What_is_not_one_value_or_a_whole_point_is_refused(string fitness, string x, string cause) =>
        Assert.Matches($":2: .*{cause}", Assert.Throws<InputException>(() => ExpoBenchLog.Read([Log((fitness, x))])).Message);

    [Fact]
    public void A_run_is_one_however_its_rows_spell_its_names()
    {
        var log = scratch.Write(
            "a_iters.csv", "approach,problem,exp_id,iter_idx,iter_fitness,iter_x\nZ\u00E9,p,1,0,2,[1]\nZe\u0301,P,1,1,3,[1]\n");

        var run = Assert.Single(ExpoBenchLog.Read([log]));

        Assert.Equal(("Z\u00E9", "p", 2), (run.Approach, run.Problem, run.Iterations.Count));
    }

    [Fact]
    public void An_inactive_variable_stays_a_number_and_holds_the_median()
    {
        var log = Log(
            ("4", "[0.5, None, None, 'a', 1]"),
            ("3", "[None, 30.0, None, None, 'auto']"),
            ("2", "(2.5, nan, None, 'b', 2)"),
            ("1", "array([0.75, 10.0, None, 'a', 1], dtype=object)"));

        var warnings = ExpoBenchImport.Write([log], scratch.PathTo("out"));

        Assert.Equal(
            ["continuous 0.5 2.5", "integer 10 30", "integer 0 0", "categorical 0 2", "categorical 0 2"],
            Manifest.Read(scratch.PathTo("out")).Problems[0].Variables.Select(one => $"{one.Type} {one.Min} {one.Max}"));
        Assert.Equal(
            ["[0.5,10,0,1,0]", "[0.75,30,0,0,2]", "[2.5,10,0,2,1]", "[0.75,10,0,1,0]"],
            Tables.Query(scratch.PathTo("out"), "select x from evaluations"));
        Assert.Collection(
            warnings,
            first => Assert.EndsWith("stands in: \"x0\", \"x1\", \"x2\".", first),
            second => Assert.EndsWith("categories: \"x4\".", second));
    }

    [Fact]
    public void Every_run_has_a_row_for_each_unit_of_budget_and_is_read_back_whole()
    {
        using var results = MadeUpResults.Write(
            scratch.PathTo("out"), [MadeUpResults.Problem("p")], "9 8 7 6", "low low low 5 low 3", "2");
        ExpoBenchExport.Write(results, scratch.PathTo("logs"));
        ExpoBenchImport.Write([scratch.PathTo("logs")], scratch.PathTo("back"));

        Assert.Equal(["9|8|7|6", "||5|3", "2|2|2|2"], Enumerable.Range(1, 3).Select(run => Column(run, "iter_best_fitness")));
        Assert.Equal("2|1|2|1", Column(2, "iter_eval_time"));
        const string Evaluations = "select * exclude (error) from evaluations";
        Assert.Equal(Tables.Query(scratch.PathTo("out"), Evaluations), Tables.Query(scratch.PathTo("back"), Evaluations));
        Assert.False(File.Exists(scratch.PathTo("logs/experiment_p_1_evals.csv")));

        File.Delete(scratch.PathTo("logs/experiment_p_2_evals.csv"));
        Assert.Contains("_evals.csv", Assert.Throws<InputException>(() => ExpoBenchLog.Read([scratch.PathTo("logs")])).Message);
    }

    [Theory]
    [InlineData("x.xlsx")]
    [InlineData("runs.CSV")]
    public void A_file_s_name_is_not_taken_for_a_folder_s(string name)
    {
        var error = Assert.Throws<InputException>(() => Export.Into(scratch.PathTo(name), _ => { }));

        Assert.Contains("looks like a file's name", error.Message);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    private string Column(int run, string name) => string.Join(
        '|', CsvTable.Read(scratch.PathTo($"logs/experiment_p_{run}_iters.csv"), name).Rows.Select(row => row.Text(name)));

    private string Log(params (string Fitness, string X)[] rows) => scratch.Write(
        "a_iters.csv",
        "approach,problem,exp_id,iter_idx,iter_fitness,iter_x\n"
        + string.Concat(rows.Select((row, n) => $"sa,p,1,{n},\"{row.Fitness}\",\"{row.X}\"\n")));
}
