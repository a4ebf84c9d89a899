using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Interop;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class InteropTests(InteropTests.Stored stored) : IClassFixture<InteropTests.Stored>, IDisposable
{
    private const string Header = "approach,problem,exp_id," + OtherColumns;
    private const string OtherColumns =
        "iter_idx,iter_eval_time,iter_model_time,iter_fitness,iter_x,iter_best_fitness,iter_best_x\n";

    private const string Rows = """
        smac,esp,160000000000000000001,0,2.5,0.25,1.234,"[np.float64(0.5), 3, 'a, b']",1.234,"[0.5, 3, 'a, b']"
        smac,esp,160000000000000000001,1,2.5,0.25,inf,"[1e-05, 4, 'c']",1.234,"[0.5, 3, 'a, b']"
        smac,esp,160000000000000000002,0,1.0,0.5,-2.0,"[0.25, 5, 'c']",-2.0,"[0.25, 5, 'c']"

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Long]
    public void An_export_read_back_gives_the_same_evaluations_marked_as_not_assessed()
    {
        const string evaluations = "select * exclude (outputs, error) from evaluations";
        Eob.Run(scratch, "export", stored.Folder, "--format", "expobench", "--out", "logs").Expect(0);
        Assert.Contains("Not assessed", Eob.Run(scratch, "import", "logs", "--out", "back").Expect(0).Output);

        Assert.Equal(Tables.Query(stored.Folder, evaluations), Tables.Query(scratch.PathTo("back"), evaluations));
        Assert.Equal(
            Tables.Query(stored.Folder, "select run_id, best_observed from runs"),
            Tables.Query(scratch.PathTo("back"), "select run_id, value from runs"));
        Assert.NotEmpty(Tables.Query(stored.Folder, "from evaluations where status = 'failed'"));
        Assert.NotEmpty(Tables.Query(stored.Folder, "from evaluations where cost < 1"));
        AssertPlainNames("logs");
    }

    [Fact]
    public void An_import_refuses_a_name_in_another_scripts_code_page_as_any_CSV_file_does()
    {
        const string Log = "approach,problem,exp_id,iter_idx,iter_fitness,iter_x\nПоиск,p,1,0,2.5,[1]\n";
        File.WriteAllBytes(scratch.PathTo("a_iters.csv"), CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Log));

        var error = Assert.Throws<InputException>(() => ExpoBenchLog.Read([scratch.PathTo("a_iters.csv")]));

        Assert.Matches("a_iters.csv:2: .* Save it again as UTF-8", error.Message);
    }

    [Theory, Long]
    [InlineData(false, "objective, x from evaluations where cost = 1 and")]
    [InlineData(true, "value, x from recommendations where")]
    public void IOHprofiler_files_hold_each_run_under_its_own_header(bool assessed, string columns)
    {
        using var results = ResultsFolder.Open(stored.Folder);
        IohExport.Write(results, scratch.PathTo("ioh"), assessed);

        var path = scratch.PathTo("ioh/1_random/IOHprofiler_f1_branin.json");
        var scenario = JsonElement.Parse(File.ReadAllText(path)).GetProperty("scenarios")[0];
        var data = File.ReadAllText(Path.Combine(path, "..", scenario.GetProperty("path").GetString()!));
        var blocks = data.Split("evaluations raw_y x0 x1\n")[1..];
        Assert.Equal(2, blocks.Length);
        foreach (var (repeat, block) in blocks.Index())
        {
            var lines = block.TrimEnd().Split('\n').Select(line => line.Split(' ')).ToList();
            Assert.Equal("1", lines[0][0]);
            lines.RemoveAll(cells => cells[2] == "None");
            Assert.Equal(
                Tables.Query(stored.Folder, $"select spent, {columns} run_id = 'branin/random/00{repeat}'"),
                lines.Select(cells => $"{cells[0]}|{cells[1]}|[{cells[2]},{cells[3]}]"));
            Assert.Equal(
                lines.Min(cells => double.Parse(cells[1], CultureInfo.InvariantCulture)),
                scenario.GetProperty("runs")[repeat].GetProperty("best").GetProperty("y").GetDouble());
        }

        AssertPlainNames("ioh");
    }

    [Theory]
    [InlineData(Header + Rows)]
    [InlineData("\uFEFF" + Header + Rows + Header)]
    [InlineData("approach,problem," + OtherColumns + Rows)]
    public void A_log_as_Python_writes_it_is_imported(string log)
    {
        ExpoBenchImport.Write([scratch.Write("a_iters.csv", log)], scratch.PathTo("out"));
        Assert.Equal(
            ["esp/smac/000|[0.5,3,0]|1.234|2.5", "esp/smac/000|[1E-05,4,1]|null|2.5", "esp/smac/001|[0.25,5,1]|-2|1"],
            Tables.Query(scratch.PathTo("out"), "select run_id, x, objective, problem_seconds from evaluations"));
        Assert.Equal(["a, b", "c"], Manifest.Read(scratch.PathTo("out")).Problems[0].Variables[2].Choices!);
    }

    [Theory]
    [InlineData("001,1,", "001,2,", ":3: ", "follows a gap")]
    [InlineData("[1e-05, 4, 'c']", "[1e-05, 4]", ":3: ", "has 2 values")]
    [InlineData("0.5,-2.0,", "0.5,low,", ":4: ", "iter_fitness")]
    public void A_bad_log_is_refused_by_line_and_nothing_is_written(string good, string bad, string line, string cause)
    {
        var log = scratch.Write("a_iters.csv", Header + Rows.Replace(good, bad));
        var error = Assert.Throws<Contracts.InputException>(() => ExpoBenchImport.Write([log], scratch.PathTo("out")));
        Assert.StartsWith(log + line, error.Message);
        Assert.Contains(cause, error.Message);
        Assert.Equal([log], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact, Long]
    public void A_folder_that_holds_anything_is_left_alone()
    {
        var kept = scratch.Write("taken/notes.txt", "mine");
        Eob.Run(scratch, "export", stored.Folder, "--out", "taken").Expect(2);
        Assert.Equal([kept], Directory.GetFileSystemEntries(scratch.PathTo("taken")));
    }

    [Fact]
    public void Any_label_is_defused_and_restored() => Gen.String[Gen.Char["'=+-@ a"], 0, 5].Sample(
        label => ExpoBench.Defuse(label) is var cell && ExpoBench.Restore(cell) == label
            && cell is not ['=' or '+' or '-' or '@', ..],
        seed: "0000000000001");

    private void AssertPlainNames(string folder) => Assert.All(
        Directory.GetFileSystemEntries(scratch.PathTo(folder), "*", SearchOption.AllDirectories),
        path => Assert.Matches(@"^[A-Za-z0-9][A-Za-z0-9_-]*(\.[a-z]+)?$", Path.GetFileName(path)));

    /// <summary>
    /// Results with awkward labels, cheap fidelities, failed evaluations, categories and a maximised objective.
    /// </summary>
    public sealed class Stored : IDisposable
    {
        private readonly Scratch scratch = new();
        private readonly Lazy<string> folder;

        // The fixture is also created for the quick tests, which do not use it.
        public Stored() => folder = new(Run);

        public string Folder => folder.Value;

        public void Dispose() => scratch.Dispose();

        private string Run()
        {
            Prerequisite.Program("sh");
            scratch.Write("sim.sh", """read point; case "$point" in *red*) exit 1;; esac; echo ${#point}""");
            Eob.RunStudy(scratch, """
                { "seed": 2, "repeats": 2, "budget": 10, "optimisers": ["random", { "use": "mo2tos", "as": "../=a|b;é中" }],
                  "problems": [
                  "branin",
                  { "use": "command", "as": "=1+1,\"x/y\"", "options": { "command": ["sh", "sim.sh"], "goal": "maximise",
                    "variables": [
                    { "name": "n", "type": "integer", "min": 1, "max": 1000 },
                    { "name": "c", "type": "categorical", "choices": ["red", "green", "blue"] }] } }] }
                """).Expect(0);
            return scratch.PathTo("out");
        }
    }
}
