using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Programs that speak the protocol by hand, well or badly.</summary>
[Long]
public sealed class ExternalProtocolTests : IDisposable
{
    private const string Opening = """read -r call; echo '{"eobReply": 1, "protocol": 1}'; read -r call""";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("echo hello")]
    [InlineData("printf 'no newline'")]
    [InlineData("""printf '50%%\r{ {"half": [1, "'""")]
    [InlineData("""echo '{"type": "ask", "id": 2, "requests": []}'""")]
    [InlineData("""printf '{"loss": 1}'""")]
    [InlineData("""echo "$call" """)]
    [InlineData("""echo 'I said {"eobReply": 1, "protocol": 1}'""")]
    [InlineData(@"printf '\377\376\000'")]
    [InlineData("head -c 3000000 /dev/zero; head -c 3000000 /dev/zero >&2")]
    public void A_stray_print_does_no_harm(string stray)
    {
        var trial = Run($$"""
            {{Opening}}; {{stray}}
            printf '{"requests": [{"point": [0.25]}], "eobReply": 2} and more\r\n'
            read -r call; echo '{"eobReply": 3}'
            read -r call; echo '{"eobReply": 4, "point": [0.75]}'
            """);

        Assert.Null(trial.End.Error);
        Assert.Equal([0.25], Assert.Single(trial.Evaluations).X);
        Assert.Equal(0.75, trial.Recommendation[0]);
    }

    [Theory]
    [InlineData("""{"eobReply": 2, "requests": [""", "not valid JSON")]
    [InlineData("""{"eobReply": 2}""", "under \"requests\"")]
    [InlineData("""{"eobReply": 2, "requests": [null]}""", "under \"requests\"")]
    [InlineData("""{"eobReply": 9, "requests": []}""", "answered message 9")]
    [InlineData("""{"eobReply": "2", "requests": []}""", "$.eobReply")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": "here"}]}""", "$.requests[0].point")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": [0], "replicas": 2}]}""", "$.requests[0].replicas")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": [2]}]}""", "\"x\" is 2")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": [NaN]}]}""", "\"x\" is NaN")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": [0], "fidelity": "low"}]}""", "fidelity \"low\"")]
    [InlineData("""{"eobReply": 2, "requests": [{"point": [0], "replications": 0}]}""", "at least 1 replication")]
    [InlineData("""{"eobReply": 2, "chore": "laundry"}""", "chore \"laundry\"")]
    [InlineData("""{"eobReply": 2, "chore": "repair", "points": [[1, 2]]}""", "each of 1 numbers")]
    public void Nonsense_fails_the_run_with_its_cause_and_the_last_output(string answer, string cause)
    {
        var error = Run($"{Opening}; echo '{answer}'; read -r call").End.Error;

        Assert.Contains(cause, error);
        Assert.EndsWith(answer, error);
    }

    [Fact]
    public void A_newer_protocol_is_refused() =>
        Assert.Contains("Update eob", Run("""read -r call; echo '{"eobReply": 1, "protocol": 2}'; read -r call""").End.Error);

    [Fact]
    public void A_stall_ends_the_program_and_its_children()
    {
        Processes.RequireLinux();

        var error = Run("sleep 600 & echo $! > child; printf pondering; wait", Processes.StallSeconds).End.Error;

        Assert.Contains($"within {Processes.StallSeconds} s (option replySeconds)", error);
        Assert.EndsWith("pondering", error);
        Processes.Await(() => Processes.IsGone(File.ReadAllText(scratch.PathTo("child")).Trim()), "the child to end");
    }

    [Fact]
    public void A_stall_is_given_up_at_the_limit_of_the_run_with_the_last_output()
    {
        var error = Run("echo still here; sleep 600", timeLimit: TimeSpan.FromSeconds(Processes.StallSeconds)).End.Error;

        Assert.Contains($"limit of {Processes.StallSeconds} s (limits.optimiserSeconds)", error);
        Assert.EndsWith("still here", error);
    }

    [Fact]
    public void A_program_that_dies_or_stalls_fails_its_own_run_only()
    {
        Prerequisite.Program("sh");

        var run = Eob.RunStudy(scratch, $$"""
            { "repeats": 1, "budget": 5, "problems": ["branin"], "optimisers": [
              { "use": "external", "as": "dies", "options": { "command": ["sh", "-c", "echo last words >&2; exit 3"] } },
              "random",
              { "use": "external", "as": "stalls", "options": { "command": ["sh", "-c", "echo still here; sleep 600"],
                                                                "replySeconds": {{Processes.StallSeconds}} } }] }
            """).Expect(1);

        Assert.Equal(["random"], Tables.Query(scratch.PathTo("out"), "select optimiser from runs where status = 'ok'"));
        Assert.All(["exit code 3", "last words", "option replySeconds", "still here"],
            words => Assert.Contains(words, run.Errors));
    }

    [Theory]
    [InlineData("ems-threshold", "", "asks where a threshold is crossed")]
    [InlineData("branin", """, "goal": "threshold" """, "this problem has none")]
    [InlineData("homeless-care-small", """, "needs": ["numeric-variables", "box-only"]""", "needs box-only")]
    public void A_problem_that_the_program_cannot_enter_is_skipped(string problem, string options, string reason)
    {
        var run = Eob.RunStudy(scratch, $$"""
            { "problems": ["{{problem}}"],
              "optimisers": ["random", "straddle", { "use": "external", "options": { "command": ["dotnet"]{{options}} } }] }
            """, "out", "--dry-run").Expect(0);

        Assert.Matches($"skipped: external on {problem}: .*{reason}", run.Errors);
    }

    private Trial Run(string script, double? replySeconds = null, TimeSpan? timeLimit = null) => Entrant.Run(
        scratch,
        "external",
        new { Command = new[] { Prerequisite.Program("sh"), "-c", script }, ReplySeconds = replySeconds },
        new(new Space([Variable.Continuous("x", 0, 1)])) { Assessment = new() { Checkpoints = 1 } },
        budget: 1,
        timeLimit: timeLimit);
}
