using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Locking;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Confining;
using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Entries that try what the sandbox forbids, on files and a server that the test sets up.</summary>
[Long, SupportedOSPlatform("linux")]
public sealed class SandboxTests : IDisposable
{
    private const string Nobody = "65534";

    private readonly Scratch scratch = new();
    private readonly List<object> optimisers = [];

    public SandboxTests()
    {
        Processes.RequireLinux();
        Prerequisite.Program("bwrap");
        Prerequisite.Require(File.Exists("/usr/bin/python3"), "the system's python3");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("required", false, "nothing", "nothing")]
    [InlineData("required", true, "nothing", "nothing")]
    [InlineData("off", false,
        "descriptor link problem process results rival secret server study variable",
        "descriptor leftover link problem process results rival secret server study variable")]
    public void An_entry_finds_what_is_not_its_own_only_without_the_sandbox(
        string sandbox, bool asOrdinaryUser, string first, string second)
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var files = new
        {
            secret = scratch.Write("secret.json", "secret"),
            study = scratch.PathTo("bench.json"),
            results = scratch.PathTo("out/manifest.json"),
            rival = scratch.PathTo("entries/rival/entry.json"),
            link = "link",
            problem = Entrant.BuiltIns.Find(PluginKind.Problem, "branin").Assembly.Path,
        };
        var port = ((IPEndPoint)server.LocalEndpoint).Port;
        var targets = new { files, port, process = files.study, leftover = scratch.PathTo("left/over") };
        Enter("rival", "behave");
        Enter("spy", "pry", JsonSerializer.Serialize(targets));
        File.CreateSymbolicLink(scratch.PathTo("entries/spy/link"), files.secret);

        Run(new { sandbox, repeats = 2 }, asOrdinaryUser, "--in-process").Expect(0);

        Assert.Equal([first, second], Traced());
        Assert.Equal(sandbox == "off", server.Pending());
        Assert.Equal(sandbox, Manifest.Read(scratch.PathTo("out")).Sandbox);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_entry_that_passes_a_limit_fails_its_own_run_and_leaves_nothing_running(bool asOrdinaryUser)
    {
        var lingerer = $"lingerer-{Guid.NewGuid()}";
        (string Label, string[] Does, string? Error)[] cases =
        [
            ("a", ["spawn", "30"], "BlockingIOError"),
            ("b", ["spawn", "6"], null),
            ("c", ["hoard", "100"], "more memory than the limit of 80 MB (limits.memoryMb)"),
            ("d", ["fill", "3"], "No space left on device"),
            ("e", ["fill", "1"], null),
            ("f", ["litter", "600"], "more files than fit in 2 MB"),
            ("g", ["shout", "10"], "wrote more than 8 MB"),
            ("h", ["chronicle", "18"], "traced more than 16 MB"),
            ("i", ["linger", lingerer], null),
            ("j", ["survey"], null),
        ];
        Array.ForEach(cases, one => Enter(one.Label, one.Does));

        // Without workers, nothing but the sandbox keeps the limits.
        Run(new { limits = new { processes = 12, memoryMb = 80, diskMb = 2 } }, asOrdinaryUser, "--in-process").Expect(1);

        var ends = Tables.Query(scratch.PathTo("out"), "select status, spent, error from runs order by optimiser");
        Assert.All(cases.Zip(ends), pair =>
        {
            Assert.StartsWith(pair.First.Error is null ? "ok|3|" : "failed|", pair.Second);
            Assert.Contains(pair.First.Error ?? "", pair.Second);
        });
        Assert.Equal(cases.Length, ends.Count);
        Assert.Equal(["/dev/shm /tmp"], Traced());
        Processes.Await(() => !ProcessStat.All().Any(one => one.Read("cmdline").StartsWith(lingerer)), "the end of its child");
    }

    [Fact]
    public void An_entry_that_stops_itself_gains_no_time()
    {
        Enter("sleeper", "stop");

        var run = Run(new { limits = new { optimiserSeconds = 2 } }).Expect(1);

        Assert.Contains("(limits.optimiserSeconds)", run.Errors);
    }

    [Fact]
    public void Work_that_eob_does_not_wait_for_counts_as_processor_time()
    {
        var allowance = Allowance.Usual with { ProcessorSeconds = 0.2 };
        var command = new Sandbox(new([], Eob.Folder), allowance)
            .Around(["timeout", "60", "sh", "-c", "while :; do :; done"], [], []);
        using var process = Process.Start(command[0], command.Skip(1));
        string? breach = null;

        using var watch = new SandboxWatch(process.Id, allowance, cause => breach = cause);
        process.WaitForExit();

        Assert.Equal("used more than 0.2 s of processor time (limits.optimiserSeconds).", breach);
        Assert.Equal(128 + 9, process.ExitCode);
    }

    [Fact]
    public void An_entry_ends_when_eob_is_killed()
    {
        var name = $"lingerer-{Guid.NewGuid()}";
        scratch.Write("entries/a/entry.json", $$"""{ "command": ["bash", "-c", "exec -a {{name}} sleep 120"] }""");
        optimisers.Add(new { use = "entry", options = new { folder = "entries/a" } });
        bool IsRunning() => ProcessStat.All().Any(one => one.Read("cmdline").StartsWith(name));
        var run = Eob.Start(scratch, "run", WriteStudy(new { }), "--out", "out", "--in-process");
        Processes.Await(IsRunning, "the entry's start");

        run.Process.Kill();

        Processes.Await(() => !IsRunning(), "the entry's end");
        Assert.Equal(128 + 9, run.Wait().Code);
    }

    [Fact]
    public void The_host_sees_the_optimisers_but_no_problem_and_nothing_else_in_the_tools_folder()
    {
        var tool = CopyOfTool();
        scratch.Write("tool/secret.json", "secret");
        scratch.Write("tool/MyProblem.dll", "secret");

        // The tool lies in a folder that entries see, as it would below /usr/lib.
        var command = new Sandbox(new([scratch.Folder], tool), Allowance.Usual).Around(
            ["find", "/eob", tool, "-type", "f"], [.. new HostProgram(new(Path.Combine(tool, "plugins"))).Mounts()], []);
        Open();
        var seen = new Started(command[0], command.Skip(1), "/").Wait().Expect(0).Output;

        Assert.Contains("/eob/ExpensiveOptBench.Contracts.dll", seen);
        Assert.Contains("ExpensiveOptBench.Optimisers.Sampling.dll", seen);
        Assert.All(["Problem", "secret", tool], word => Assert.DoesNotContain(word, seen));
    }

    [Fact]
    public void A_DLL_runs_only_in_its_host_and_two_teams_may_share_an_id()
    {
        // Outside the host, the first would end eob when it is asked whether it can take the problem on.
        EnterLibrary("a", """{ "optimiser": "picky", "options": { "fault": "exit" } }""");
        EnterLibrary("b", """{ "optimiser": "faulty" }""");
        EnterLibrary("c", """{ "optimiser": "faulty", "options": { "fault": "throw", "after": 1 } }""");
        scratch.Write("entries/d/broken.dll", "MZ");
        optimisers.Add(new { use = "entry", @as = "d", options = new { folder = "entries/d" } });

        Run(new { pluginPaths = new[] { "entries" } }).Expect(1);
        var audit = Eob.Run(scratch, "verify", "out", "--in-process", "--workers", "1").Expect(0).Output;

        Assert.Collection(
            Tables.Query(scratch.PathTo("out"), "select status, spent, error from runs order by optimiser"),
            end => Assert.Matches("(?s)^failed.0.*goodbye", end),
            end => Assert.StartsWith("ok|3|", end),
            end => Assert.Matches("(?s)^failed.1.*InvalidOperationException: deliberate", end),
            end => Assert.Matches("^failed.0.*neither a built optimiser", end));
        Assert.Contains("4 of 4 runs were made again", audit);
    }

    [Fact]
    public void Verify_confines_entries_whatever_the_study_says()
    {
        var mark = scratch.PathTo("mark");
        scratch.Write("entries/a/entry.json", JsonSerializer.Serialize(new { command = new[] { "touch", mark } }));
        optimisers.Add(new { use = "entry", options = new { folder = "entries/a" } });
        Run(new { sandbox = "off" }, false, "--in-process").Expect(1);
        File.Delete(mark);

        var audit = Eob.Run(scratch, "verify", "out", "--in-process").Expect(0).Output;
        var isMarkedWhenConfined = File.Exists(mark);
        Eob.Run(scratch, "verify", "out", "--in-process", "--sandbox", "off").Expect(0);

        Assert.False(isMarkedWhenConfined);
        Assert.True(File.Exists(mark));
        Assert.Contains("The entries ran without the sandbox", audit);
    }

    [Fact]
    public void A_runtime_comes_first_on_the_path_but_must_not_hold_the_results()
    {
        var python = scratch.Write("env/bin/python3", "#!/bin/sh\necho from the runtime >&2");
        File.SetUnixFileMode(python, (UnixFileMode)0b111_101_101);
        Enter("a", "behave");
        var study = WriteStudy(new { runtimes = new[] { "env" } });

        var exposed = Eob.Run(scratch, "run", study, "--out", "env/out", "--in-process").Expect(2);
        var run = Eob.Run(scratch, "run", study, "--out", "out", "--in-process").Expect(1);

        Assert.Contains($"env/out lies in {scratch.PathTo("env")}, where an entry could read it", exposed.Errors);
        Assert.Contains("from the runtime", run.Errors);
    }

    [Fact]
    public void Without_a_sandbox_nothing_runs()
    {
        var bwrap = scratch.Write("bin/bwrap", "#!/bin/sh\necho 'bwrap: no user namespaces' >&2; exit 1");
        File.SetUnixFileMode(bwrap, (UnixFileMode)0b111_101_101);
        Enter("a", "behave");
        Dictionary<string, string> path = new() { ["PATH"] = scratch.PathTo("bin") };

        var run = new Started(Eob.Program, ["run", WriteStudy(new { }), "--out", "out"], scratch.Folder, path).Wait().Expect(2);

        Assert.Matches("no user namespaces.*\"sandbox\": \"off\"", run.Errors);
        Assert.False(Directory.Exists(scratch.PathTo("out")));
    }

    private void Enter(string label, params string[] arguments)
    {
        string[] command = ["python3", "mine.py", .. arguments];
        scratch.Write($"entries/{label}/entry.json", JsonSerializer.Serialize(new { command }));
        File.Copy(Entrant.Fixture("unruly_entry.py"), scratch.PathTo($"entries/{label}/mine.py"));
        optimisers.Add(new { use = "entry", @as = label, options = new { folder = $"entries/{label}" } });
    }

    private void EnterLibrary(string label, string statement)
    {
        scratch.Write($"entries/{label}/entry.json", statement);
        File.Copy(Path.Combine(Eob.OutputOf("tests/Misbehaving"), "Misbehaving.dll"), scratch.PathTo($"entries/{label}/M.dll"));
        optimisers.Add(new { use = "entry", @as = label, options = new { folder = $"entries/{label}" } });
    }

    private string WriteStudy(object keys)
    {
        var study = JsonSerializer.SerializeToNode(keys)!.AsObject();
        study.TryAdd("repeats", 1);
        study["budget"] = 3;
        study["problems"] = new JsonArray("branin");
        study["optimisers"] = JsonSerializer.SerializeToNode(optimisers);
        return scratch.Write("bench.json", study.ToJsonString());
    }

    // The organiser has a variable and an open file that no entry may inherit. Anyone but root is an ordinary user already.
    private Finished Run(object keys, bool asOrdinaryUser = false, params string[] more)
    {
        var drops = asOrdinaryUser && Environment.IsPrivilegedProcess;
        string[] tool = drops
            ? ["setpriv", "--reuid", Nobody, "--regid", Nobody, "--clear-groups", $"{CopyOfTool()}/ExpensiveOptBench.Cli"]
            : [Eob.Program];
        var (study, secret) = (WriteStudy(keys), scratch.Write("secret.json", "secret"));
        Open();
        return new Started(
            "sh",
            ["-c", "exec \"$@\" 9< \"$0\"", secret, .. tool, "run", study, "--out", "out", "--workers", "1", .. more],
            scratch.Folder,
            new Dictionary<string, string> { ["ORGANISERS_TOKEN"] = "secret" }).Wait();
    }

    // So that it is the sandbox that hides the files, and not their modes.
    private void Open() => File.SetUnixFileMode(scratch.Folder, (UnixFileMode)0b111_111_111);

    // The checkout may lie where only root can go.
    private string CopyOfTool()
    {
        var plugins = new[] { (PluginKind.Problem, "branin"), (PluginKind.Optimiser, "entry"), (PluginKind.Optimiser, "random") }
            .Select(one => Path.GetDirectoryName(Entrant.BuiltIns.Find(one.Item1, one.Item2).Assembly.Path)!);
        foreach (var file in plugins.SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
            .Concat(Directory.GetFiles(Eob.Folder)))
        {
            var copy = scratch.PathTo(Path.Combine("tool", Path.GetRelativePath(Eob.Folder, file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return scratch.PathTo("tool");
    }

    private List<string> Traced() =>
        Tables.Query(scratch.PathTo("out"), "select text from iterations where name = 'found' order by run_id");
}
