using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Follows a page as a reader would. A block with a title is saved, and sh and sql blocks are run.</summary>
[Long]
public sealed partial class TutorialTests(Installation installation)
{
    private readonly string folder = installation.NewFolder();

    [Fact]
    public void Add_a_problem()
    {
        Follow("tutorials/add-a-problem.md");

        // Erlang's loss formula at a load of 20 gives 5.02% for 25 beds and 3.72% for 26.
        var turnedAway = Query("beds", "select avg(outputs[1]) from evaluations where x[1] = 26");
        Assert.Equal(0.0372, double.Parse(turnedAway[0], System.Globalization.CultureInfo.InvariantCulture), 0.005);
    }

    [Fact]
    public void Add_an_optimiser()
    {
        Follow("tutorials/add-an-optimiser.md");

        Assert.Equal(["2"], Query("paired", """
            select distinct count(*) from evaluations join runs using (run_id)
            where optimiser = 'climber' group by run_id, replication
            """));
    }

    [Fact]
    public void Wrap_a_program()
    {
        Prerequisite.Program("python3");
        Follow("tutorials/wrap-a-program.md");

        Assert.Equal(["ok|48"], Query("rota", "select status, count(*) from evaluations group by all"));
    }

    [Fact]
    public void Wrap_a_Fortran_program()
    {
        Prerequisite.Program("gfortran");
        Follow("tutorials/wrap-a-fortran-program.md");

        // The program sums the wall's resistances, and prints eight digits.
        Assert.Equal(["60|60"], Query("wall", """
            with wall as (select *, 20 / (0.5 + x[1] / [0.040, 0.022][x[2]::int + 1]) as loss from evaluations)
            select count(*), count(*) filter (
                abs(outputs[1] - loss) < 1e-4 and abs(objective - 6 * loss - [150, 400][x[2]::int + 1] * x[1]) < 1e-4)
            from wall
            """));
    }

    [Fact]
    public void Enter_Optuna()
    {
        Entrant.RequireDebianPackage("optuna");

        Assert.Contains("optuna-tpe", Follow("tutorials/enter-optuna.md"));
    }

    [Fact]
    public void Join_the_reference()
    {
        Prerequisite.Program("python3");

        var printed = Follow("tutorials/join-the-reference.md");

        Assert.Equal(["mine|80|200"], Query("bench", "select optimiser, count(*), min(spent) from runs group by all"));
        Assert.All(["mine", "gp-bo", "random"], entrant =>
        {
            Assert.Contains(entrant, printed);
            Assert.Contains(entrant, File.ReadAllText(Path.Combine(folder, "table.tex")));
            Assert.Contains(Directory.GetFiles(Path.Combine(folder, "figures"), "*.svg"), file =>
                File.ReadAllText(file).Contains($">{entrant}", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void Optimise_a_SimPy_model()
    {
        Array.ForEach(["simpy", "pandas"], Entrant.RequireDebianPackage);

        var printed = Follow("tutorials/a-simpy-model.md", setUp: $"export PYTHONPATH='{Script.Package}'\n");

        Assert.Matches(@"desks +rule +objective +wait", printed);

        // The desks are an M/M/c queue at a load of 4, where Erlang's formula gives a mean wait of 0.57 minutes for 6 desks, in
        // any order that does not depend on the work. With 5 it is 2.2, and with 7 it is 0.18.
        var wait = Query("desks", "select avg(outputs[1]) from evaluations where x[1] = 6 and x[2] = 0");
        Assert.Equal(0.57, double.Parse(wait[0], System.Globalization.CultureInfo.InvariantCulture), 0.25);
    }

    [Fact]
    public void Serve_a_problem_from_a_shell()
    {
        Follow("resident-problems.md");

        Assert.Equal(["20"], Query("resident", "select count(*) from evaluations where objective = x[1] * x[1]"));
    }

    [Fact]
    public void Read_the_results()
    {
        Entrant.RequireDebianPackage("pandas");

        Assert.Matches(@"problem +branin +inventory\noptimiser *\nrandom +[\d.]+ +[\d.]+\ntpe",
            Follow("tutorials/read-the-results.md"));
    }

    [Fact]
    public void Speak_the_protocol_from_a_shell()
    {
        Follow("protocol.md");

        Assert.Equal(["60"], Query("bench", """
            select count(distinct x) from evaluations join runs using (run_id) where optimiser = 'shell'
            """));
    }

    [Fact]
    public void Run_a_study_from_a_program_that_gets_the_built_ins_with_the_Runner_package()
    {
        Assert.Matches(@"(?s)\d\. tpe: .*240 evaluations", Follow("library.md"));

        installation.Shell(folder, "eob run --out by-tool").Expect(0);
        Assert.Equal(Tables.Content(Path.Combine(folder, "by-tool")), Tables.Content(Path.Combine(folder, "results/mine")));
    }

    [GeneratedRegex("""^```(?<language>\w+)(?: title="(?<file>.+?)")?\n(?<text>.*?)^```$""",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Blocks();

    private List<string> Query(string study, string sql) => Tables.Query(Path.Combine(folder, "results", study), sql);

    // Returns what the commands printed.
    private string Follow(string page, string setUp = "")
    {
        var output = "";
        foreach (var block in Blocks().Matches(File.ReadAllText(Repository.PathTo($"docs/{page}"))).Select(match => match.Groups))
        {
            var (language, text) = (block["language"].Value, block["text"].Value);
            if (block["file"].Success)
            {
                File.WriteAllText(Path.Combine(folder, block["file"].Value), text);
            }
            else if (language == "sh")
            {
                output += installation.Shell(folder, setUp + text).Expect(0).Output;
            }
            else if (language == "sql")
            {
                Assert.True(HasRows(text), text);
            }
        }

        return output;
    }

    private bool HasRows(string sql)
    {
        using var connection = new DuckDBConnection($"DataSource=:memory:;file_search_path={folder}");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar() is not (null or DBNull);
    }
}
