using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>What becomes of the processes that a program starts.</summary>
public sealed class ProgramRunTests : IDisposable
{
    private const string Strays = """
        ( sleep 300 >/dev/null 2>&1 & echo $! >> pids )
        ( setsid sleep 300 >/dev/null 2>&1 & echo $! >> pids )
        ( env -i sleep 300 >/dev/null 2>&1 & echo $! >> pids )
        """;

    private readonly Scratch scratch = new();

    public ProgramRunTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The scripts and /proc are those of Linux.");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("echo 1", null)]
    [InlineData("exit 3", "exit code 3")]
    [InlineData("sleep 300", "ran out of time")]
    public void An_evaluation_ends_with_all_that_it_started(string ending, string? failure)
    {
        var run = Run($"{Strays}\n{ending}", ending == "sleep 300" ? 2 : null);

        Assert.Contains(failure ?? "none", run.Failure ?? "none");
        Assert.Equal([false, false, false], Alive());
    }

    [Fact]
    public async Task Ending_one_evaluation_leaves_anothers_processes_alone()
    {
        var slow = Task.Run(() => Run($"{Strays}\ntouch ready; until [ -e go ]; do sleep 0.05; done; echo 7"));
        Assert.Null(Run("until [ -e ready ]; do sleep 0.05; done; sleep 300 >/dev/null & echo 1").Failure);
        var meanwhile = Alive();
        scratch.Write("go", "");

        Assert.Equal("7\n", (await slow).Output);
        Assert.Equal([true, true, true], meanwhile);
    }

    [Fact, Long]
    public void The_result_is_awaited_from_a_child_that_holds_the_output()
    {
        var run = Run("( echo 100; sleep 2.5; echo 3 ) &");

        Assert.Equal((null, "100\n3\n"), (run.Failure, run.Output));
    }

    [Fact, Long]
    public void A_child_that_holds_the_output_past_the_limit_fails_the_evaluation()
    {
        var run = Run("echo 100; sleep 300 & echo $! >> pids", 2);

        Assert.Contains("(sleep) that it started still held its standard output open", run.Failure);
        Assert.Equal([false], Alive());
    }

    [Theory, Long]
    [InlineData("(echo 100; sleep 1; echo 3) > o 2>&1 &")]
    [InlineData("(echo 100; sleep 1; echo 3) > o &")]
    [InlineData("echo 100 > o; (sleep 1; echo 3 >> o) >/dev/null 2>&1 &")]
    [InlineData("EOB_SERVER=1 sleep 10 >/dev/null 2>&1 & echo 3 > o")]
    public void A_file_is_read_only_once_no_child_but_an_idle_server_is_left(string script)
    {
        using var place = new Workplace(script);

        var outcome = Workplace.At(place.Problem(""" "read": { "objective": { "file": "o" } } """), 1);

        Assert.Equal((null, 3), (outcome.Error, outcome.Objective));
    }

    [Fact, Long]
    public void A_child_that_could_still_write_a_file_at_the_limit_fails_the_evaluation()
    {
        string[] command = ["/bin/sh", "-c", "sleep 300 > o 2>&1 & echo $! >> pids"];

        var run = ProgramRun.Of(command, scratch.Folder, [], TimeSpan.FromSeconds(2), answersInFiles: true);

        Assert.Contains("(sleep) that it started was still running", run.Failure);
        Assert.Equal([false], Alive());
    }

    [Fact]
    public void A_failure_quotes_the_output_without_its_colours() =>
        Assert.Equal("\nIts last output: ERROR: bad", Run(@"printf '\033[31mERROR\033[0m: bad'; exit 1").Tails());

    [Theory, Long]
    [InlineData("EOB_SERVER=1 sleep 60 >/dev/null")]
    [InlineData("""perl -MIO::Socket::UNIX -e '$s = IO::Socket::UNIX->new(Local => "s", Listen => 1); sleep 60'""")]
    public void A_server_stays_for_later_evaluations_and_a_stray_beside_it_does_not(string server)
    {
        var run = Run($"{server} & echo $! >> pids; sleep 300 >/dev/null & echo $! >> pids; echo 5");
        var alive = Alive();

        Assert.Null(Run("kill $(head -1 pids)").Failure);
        Assert.Equal((null, "5\n"), (run.Failure, run.Output));
        Assert.Equal([true, false], alive);
    }

    [Fact]
    public void A_program_gets_its_folder_its_input_and_the_added_variables()
    {
        scratch.Write("here", "");
        Dictionary<string, string> added = new() { ["MODE"] = "é b" };

        var run = ProgramRun.Of(["/bin/sh", "-c", "ls; cat; echo \"$MODE\""], scratch.Folder, [.. "in\n"u8], null, added);

        Assert.Equal("here\nin\né b\n", run.Output);
    }

    [Fact]
    public void A_program_that_cannot_start_is_named() => Assert.Matches(
        "could not be started.*absent", ProgramRun.Of([scratch.PathTo("absent")], scratch.Folder, [], null).Failure);

    private ProgramRun Run(string script, double? seconds = null) =>
        ProgramRun.Of(["/bin/sh", "-c", script], scratch.Folder, [], seconds is { } limit ? TimeSpan.FromSeconds(limit) : null);

    private List<bool> Alive() => [.. File.ReadLines(scratch.PathTo("pids")).Select(id =>
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/status").Contains("State:\tZ");
        }
        catch (IOException)
        {
            return false;
        }
    })];
}
