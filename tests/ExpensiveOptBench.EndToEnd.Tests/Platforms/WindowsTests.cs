using System.Text.Json;
using System.Text.Json.Nodes;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>The Windows build, under Wine.</summary>
[Long]
public sealed class WindowsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Wine wine;
    private readonly string eob;

    public WindowsTests(PublishedBuilds builds, Wine wine)
    {
        Wine.Require();
        (this.wine, eob) = (wine, Path.Combine(builds.For("win-x64"), "eob.exe"));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Entrants_and_budget_are_added_to_a_folder_whose_first_runs_are_only_in_its_tables()
    {
        Eob.RunStudy(scratch, Branin("random")).Expect(0);
        Directory.Delete(scratch.PathTo("out/journal"), recursive: true);

        Run(Branin("random", "tpe")).Expect(0);
        Run(Branin("random", "tpe", "rre")).Expect(0);
        Run(Branin("random", "tpe", "rre").Replace("\"budget\": 5", "\"budget\": 8")).Expect(0);

        Assert.Equal(["random", "rre", "tpe"], Tables.Query(scratch.PathTo("out"), "select optimiser from runs"));
    }

    [Fact]
    public void A_table_that_another_program_holds_is_named_and_the_study_ends_once_it_is_closed()
    {
        Eob.RunStudy(scratch, Branin("random")).Expect(0);
        Batch("wait.cmd", "echo.> held", ":again", "if not exist released goto again");
        var reader = wine.Start(scratch, "cmd", "/c", @"wait.cmd < out\runs.parquet");
        Processes.Await(() => File.Exists(scratch.PathTo("held")), "the reader");

        var stopped = Run(Branin("random", "tpe"));
        scratch.Write("released", "");
        reader.Wait();

        Assert.Contains(@"out\runs.parquet: cannot be replaced", stopped.Expect(1).Errors);
        Run(Branin("random", "tpe")).Expect(0);
    }

    [Fact]
    public void A_console_shows_the_rules_of_a_table_and_keeps_its_code_page_and_a_pipe_gets_UTF_8()
    {
        var expected = Eob.RunStudy(scratch, Branin("random")).Expect(0).Output;
        Batch("show.cmd", "chcp > before", $"\"Z:{eob.Replace('/', '\\')}\" report out", "chcp > after");

        var console = wine.StartScript(scratch, "script -qec 'wine cmd /c show.cmd' /dev/null").Wait().Expect(0).Output;

        Assert.Contains("────────", console);
        Assert.Contains("437", File.ReadAllText(scratch.PathTo("after")));
        Assert.Equal(File.ReadAllText(scratch.PathTo("before")), File.ReadAllText(scratch.PathTo("after")));
        Assert.Equal(expected, wine.Start(scratch, eob, "report", "out").Wait().Expect(0).Output);
    }

    [Fact]
    public void A_changed_batch_file_is_noticed_and_a_folder_without_its_hash_still_resumes()
    {
        Batch("sim.cmd", "echo 1");
        Run(Command(["./sim"])).Expect(0);

        Batch("sim.cmd", "echo 1000");
        Assert.Contains("reads ./sim, which has changed", Run(Command(["./sim"], repeats: 2)).Expect(2).Errors);

        // Version 0.1 stored no hash of it.
        Batch("sim.cmd", "echo 1");
        var manifest = JsonNode.Parse(File.ReadAllText(scratch.PathTo("out/manifest.json")))!;
        manifest["problems"]![0]!["files"] = new JsonObject();
        scratch.Write("out/manifest.json", manifest.ToJsonString());
        Assert.Contains("1 are already in", Run(Command(["./sim"], repeats: 2)).Expect(0).Errors);
    }

    [Fact]
    public void A_batch_file_behind_cmd_is_hashed()
    {
        Batch("sim.cmd", "echo 1");
        Run(Command(["cmd", "/c", "sim"])).Expect(0);

        Batch("sim.cmd", "echo 1000");

        Assert.Contains("reads sim.cmd, which has changed", Run(Command(["cmd", "/c", "sim"])).Expect(2).Errors);
    }

    [Fact]
    public void A_helper_ends_with_its_evaluation()
    {
        Batch("helper.cmd", ":again", "echo.> alive", "goto again");
        Batch(
            "sim.cmd",
            "if not exist alive goto go", "del alive", "for /l %%i in (1,1,200) do if exist alive echo.> overlap",
            ":go", "start /b cmd /c helper.cmd >nul 2>&1", ":wait", "if not exist alive goto wait", "echo 1");

        Run(Command(["./sim"], repeats: 2)).Expect(0);

        Assert.Equal((true, false), (File.Exists(scratch.PathTo("alive")), File.Exists(scratch.PathTo("overlap"))));
    }

    [Fact]
    public void A_batch_files_arguments_stay_text()
    {
        Batch("my tools/sim.cmd", "echo [%1] [%2] [%3] [%4] [%5]> arguments", "echo 1");

        Run(Command(["my tools/sim", "a b & c", "a&b|c>d", "--rate=3", "", "plain"])).Expect(0);

        Assert.Equal(
            """["a b & c"] ["a&b|c>d"] ["--rate=3"] [""] [plain]""",
            File.ReadAllText(scratch.PathTo("arguments")).TrimEnd());
    }

    [Fact]
    public void A_batch_file_gets_its_values_as_text_in_private_folders_on_two_workers()
    {
        Batch(
            "études à moi/solver.cmd",
            "if not exist mesh\\grid exit /b 3",
            "if not \"%~2\"==\"a b; $(c) & d\" exit /b 4",
            "set /p n=< input.dat",
            "if not \"%n%\"==\"%1\" exit /b 5",
            "> out.txt echo COST = %n%",
            "> out.csv echo wait",
            ">> out.csv echo %MODE%");
        scratch.Write("études à moi/mesh/grid", "");
        scratch.Write("études à moi/input.template", "{n}\r\n");
        Finished RunWith(string choice) => wine.Start(scratch, eob, "run", "--workers", "2", "--out", "out", "Z:" + scratch.Write(
            "études à moi/bench.json",
            $$"""
            { "repeats": 2, "budget": 2, "optimisers": ["random"], "problems": [{ "use": "command", "options": {
              "command": ["./solver"], "arguments": ["{n}", "{rule}"], "templates": { "input.dat": "input.template" },
              "copy": ["mesh"], "env": { "MODE": "7" }, "concurrent": 2, "deterministic": true, "outputs": ["wait"],
              "read": { "objective": { "file": "out.txt", "pattern": "COST *= *(\\S+)" },
                        "wait": { "file": "out.csv", "column": "wait" } },
              "variables": [{ "name": "n", "type": "integer", "min": 1, "max": 999 },
                            { "name": "rule", "type": "categorical", "choices": ["{{choice}}"] }] } }] }
            """)).Wait();

        Assert.Contains("would not leave `%PATH%` as it is", RunWith("%PATH%").Expect(2).Errors);
        RunWith("a b; $(c) & d").Expect(0);

        Assert.Equal(
            ["True|[7]|4"],
            Tables.Query(scratch.PathTo("out"), "select objective = x[1], outputs, count(*) from evaluations group by all"));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.PathTo("études à moi/eob-work/running")));
    }

    [Theory]
    [InlineData("%x%")]
    [InlineData("say \"hello\"")]
    public void An_argument_that_cmd_would_rewrite_is_refused_before_anything_runs(string argument)
    {
        Batch("sim.bat", "echo 1");

        Assert.Contains($"cmd.exe would not leave `{argument}` as it is", Run(Command(["./sim", argument])).Expect(2).Errors);
    }

    [Fact]
    public void Python3_finds_the_installed_python_behind_the_stub_of_the_Store()
    {
        scratch.Write("WindowsApps/python3.exe", "");
        Batch("Python/python.cmd", "echo 7");
        scratch.Write("bench.json", Command(["python3"]));

        var run = wine.StartScript(scratch, "WINEPATH=\"Z:$PWD/WindowsApps;Z:$PWD/Python\" wine \"$1\" run --out out", eob)
            .Wait().Expect(0);

        Assert.Contains("with a value of 7.", run.Errors + run.Output);
    }

    [Theory]
    [InlineData("eob")]
    [InlineData("eob --in-process")]
    [InlineData("worker")]
    public void A_simulator_ends_when_its_parent_is_killed_and_the_run_is_not_blamed(string victim)
    {
        Batch(
            "sim.cmd",
            "if exist started goto done", "echo %EOB_WORKER% > worker", "echo.> started", ":again", "goto again",
            ":done", "echo 1");
        scratch.Write("bench.json", Command(["./sim"]));
        var started = wine.Start(scratch, [eob, "run", "--out", "out", .. victim.Split(' ').Skip(1)]);
        Processes.Await(() => File.Exists(scratch.PathTo("started")), "the simulator");
        var simulator = ProcessHere("sim.cmd");

        if (victim == "worker")
        {
            wine.Start(scratch, "taskkill", "/f", "/pid", File.ReadAllText(scratch.PathTo("worker")).Trim()).Wait().Expect(0);
        }
        else
        {
            started.Process.Kill();
        }

        Processes.Await(() => Processes.IsGone(simulator), "the simulator to end");
        var finished = started.Wait();
        (victim == "worker" ? finished : Run(Command(["./sim"]))).Expect(0);
    }

    private static string Branin(params string[] optimisers) =>
        $$"""{ "repeats": 1, "budget": 5, "problems": ["branin"], "optimisers": {{JsonSerializer.Serialize(optimisers)}} }""";

    private static string Command(string[] command, int repeats = 1) => $$"""
        { "repeats": {{repeats}}, "budget": 1, "optimisers": ["random"], "problems": [{ "use": "command", "options": {
          "command": {{JsonSerializer.Serialize(command)}}, "deterministic": true,
          "variables": [{ "name": "x", "min": 0, "max": 1 }] } }] }
        """;

    private void Batch(string name, params string[] lines) =>
        scratch.Write(name, string.Join("\r\n", ["@echo off", .. lines, ""]));

    private Finished Run(string study)
    {
        scratch.Write("bench.json", study);
        return wine.Start(scratch, eob, "run", "--workers", "1", "--out", "out").Wait();
    }

    // Each of Wine's processes is one of Linux. Only this test's have the scratch as their folder.
    private string ProcessHere(string argument) => Path.GetFileName(Directory.GetDirectories("/proc").Single(process =>
    {
        try
        {
            return char.IsDigit(Path.GetFileName(process)[0])
                && new DirectoryInfo($"{process}/cwd").LinkTarget == scratch.Folder
                && File.ReadAllText($"{process}/cmdline").Contains(argument, StringComparison.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }));
}
