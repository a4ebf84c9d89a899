using System.Text.Json;
using ExpensiveOptBench.Contracts;
using ExpensiveOptBench.Runner;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>How an entry's folder is read and served. None of this needs the sandbox.</summary>
public sealed class EntryTests : IDisposable
{
    private static readonly Space Square = new([Variable.Continuous("a", 0, 1), Variable.Continuous("b", 1, 9, Scale.Log)]);

    private static readonly Dictionary<string, ProblemInfo> Problems = new()
    {
        ["limited"] = new(new Space(Square.Variables, [LinearConstraint.AtMost("sum", [1, 1], 8)]))
        {
            Fidelities = [Fidelity.High, new("low", 0.25m) { IsDeterministic = true }],
            Outputs = ["wait"],
            StochasticConstraints = [new("wait", 0.6)],
        },
        ["conditional"] = new(new Space(
        [
            Variable.Categorical("rule", "x", "y"),
            Variable.Stepped("beds", 10, 50, 10),
            Variable.Continuous("cut", 0, 1).When("rule", "y"),
            Variable.Integer("spare", 0, 5).When("beds", 20, 30),
        ])),
        ["stepped"] = new(new Space([Variable.Stepped("beds", 10, 200, 10), Variable.Continuous("a", 0, 1)])),
        ["threshold"] = new(Square) { Goal = Goal.Threshold, Threshold = Threshold.OnGrid(Square, 4, 25) },
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, Long]
    [InlineData("tpe", "conditional", 3, 0)]
    [InlineData("tpe", "limited", 1, 5)]
    [InlineData("warm-start", "limited", 1, 0)]
    [InlineData("straddle", "threshold", 1, 0)]
    [InlineData("recursive", "stepped", 1, 0)]
    public void A_hosted_optimiser_does_just_what_it_does_in_process(string id, string problem, int slots, int history)
    {
        var built = Path.GetDirectoryName(Entrant.BuiltIns.Find(PluginKind.Optimiser, id).Assembly.Path)!;
        scratch.Write("team/entry.json", JsonSerializer.Serialize(new { optimiser = id }));
        foreach (var file in Directory.GetFiles(built, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, scratch.Write($"team/bin/{Path.GetRelativePath(built, file)}", ""), overwrite: true);
        }

        using var study = Load(id);
        var (hosted, direct) = (study.Definition.Optimiser("entry"), study.Definition.Optimiser(id));
        IOptimiser Twin(OptimiserContext context) => direct.CreateOptimiser(context with
        {
            Random = new((ulong)Entry.OneWay(context.Random).Fork("seed").NextInt(int.MaxValue)),
            Optimisers = Entrant.BuiltIns,
        });
        ProblemSetup SetUp(decimal budget) => new(new Bowl(Problems[problem]), "bowl", budget);
        var earlier = history > 0 ? Trial.Attempt(SetUp(history), Twin).Evaluations : [];

        var expected = Trial.After(earlier, SetUp(24), new(Twin, direct.UsesHistory), workers: slots);
        var actual = Trial.After(earlier, SetUp(24), new(hosted.CreateOptimiser, hosted.UsesHistory), workers: slots);

        Assert.All([expected, actual], trial => Assert.True(trial.End.Error is null, trial.End.Error));
        Assert.Equal(Course(expected), Course(actual));
        Assert.Equal(direct.UsesHistory, hosted.UsesHistory);
        Assert.Equal(id == "straddle", hosted.WhyNot(new ProblemSetup(new Bowl(Problems["threshold"]), "t", 24).Task) is null);
    }

    [Theory]
    [InlineData("notes.txt", "", "it holds neither a built optimiser nor an entry.json")]
    [InlineData("mine.dll", "MZ and no more", "it holds neither a built optimiser nor an entry.json")]
    [InlineData("mine/entry.json", """{ "command": ["a"] }""", "too deep, in \"mine\". Move the files up")]
    [InlineData("entry.json", "", "entry.json is empty")]
    [InlineData("entry.json", "{\n\"command\": [\"a\" \"b\"] }", "entry.json:2: not valid JSON")]
    [InlineData("entry.json", """{ "comand": ["a"] }""", "Did you mean \"command\"?")]
    [InlineData("entry.json", """{ "command": [] }""", "entry.json:1: the command is empty")]
    [InlineData("entry.json", """{ "command": "python3 mine.py" }""", "entry.json:1: \"command\" must be")]
    [InlineData("entry.json", """{ "command": ["a"], "optimiser": "b" }""", "are for a built optimiser")]
    public void A_broken_entry_is_a_warning_and_fails_its_runs_without_naming_a_path(string file, string text, string cause)
    {
        scratch.Write($"team/{file}", text);

        using var study = Load();
        var trial = Trial.Attempt(study.Definition.Problem("branin"), study.Definition.Optimiser("entry").CreateOptimiser);

        Assert.Contains(cause, Assert.Single(study.Warnings));
        Assert.Contains(cause, trial.End.Error);
        Assert.DoesNotContain(scratch.Folder, trial.End.Error);
    }

    [Fact]
    public void An_entry_is_skipped_where_it_says_that_it_cannot_enter()
    {
        scratch.Write("team/entry.json", """{ "command": ["a"], "goal": "threshold" }""");

        using var study = Load();

        Assert.Equal("entry", Assert.Single(study.Manifest.Skipped).Optimiser);
    }

    [Fact]
    public void A_plug_in_path_never_leads_into_an_entry()
    {
        scratch.Write("team/entry.json", """{ "optimiser": "faulty" }""");
        File.Copy(Path.Combine(Eob.OutputOf("tests/Misbehaving"), "Misbehaving.dll"), scratch.PathTo("team/M.dll"));

        var error = Assert.Throws<InputException>(() => Load("faulty"));

        Assert.Contains("optimiser \"faulty\" was not found", error.Message);
    }

    [Fact]
    public void Any_change_to_a_name_or_a_file_changes_the_hash()
    {
        var (random, hashes) = (new RandomStream(20), new List<string>());
        string[] names = ["a", "b/a", ".hidden", "__pycache__/a.pyc", "obj/a"];
        for (var step = 0; step < 30; step++)
        {
            scratch.Write($"team/{names[random.NextInt(names.Length)]}", $"{step}");
            hashes.Add(EntryFiles.Of(scratch.PathTo("team")).Hash);
        }

        Directory.Move(scratch.PathTo("team"), scratch.PathTo("moved"));
        var moved = EntryFiles.Of(scratch.PathTo("moved"));
        File.Move(scratch.PathTo("moved/a"), scratch.PathTo("moved/c"));

        Assert.Distinct(hashes);
        Assert.Equal(hashes[^1], moved.Hash);
        Assert.True(moved.HasChanged(scratch.PathTo("moved")));
    }

    [Fact, Long]
    public void Links_are_never_followed_and_pipes_never_opened()
    {
        Processes.RequireLinux();
        var secret = scratch.Write("secret.json", """{ "the-key": 1 }""");
        scratch.Write("team/mine.py", "");
        File.CreateSymbolicLink(scratch.PathTo("team/entry.json"), secret);
        Directory.CreateSymbolicLink(scratch.PathTo("team/loop"), "..");
        new Started("mkfifo", ["team/pipe.dll"], scratch.Folder).Wait().Expect(0);

        using var study = Load();
        scratch.Write("secret.json", "another");

        Assert.Contains("entry.json is a symbolic link", Assert.Single(study.Warnings));
        Assert.Equal(study.Manifest.Optimisers[0].Files["team"], EntryFiles.Of(scratch.PathTo("team")).Hash);
    }

    // The key is what Python's hashlib.pbkdf2_hmac gives for the first draw of the fork.
    [Fact]
    public void An_entrys_stream_comes_from_the_runs_through_PBKDF2()
    {
        Assert.Equal(12308593647623372318UL, new RandomStream(7).Fork("one-way").NextUInt64());
        Assert.Equal(new RandomStream(14489676929389809993UL).NextUInt64(), Entry.OneWay(new(7)).NextUInt64());
    }

    private static IEnumerable<string> Course(Trial trial) =>
    [
        .. trial.Evaluations.Select(one => $"{string.Join(' ', one.X)} {one.Fidelity} {one.Replication}"),
        .. trial.Checkpoints.Select(one => $"{string.Join(' ', one.X)} {one.Region}"),
        .. trial.Traces.Select(one => string.Join(' ', one.Cells)),
    ];

    private Study Load(params string[] others)
    {
        object[] optimisers = [new { use = "entry", options = new { folder = "team" } }, .. others.DefaultIfEmpty("random")];
        string[] pluginPaths = others is ["faulty"] ? ["."] : [];
        var study = new { sandbox = "off", pluginPaths, problems = new[] { "branin" }, optimisers };
        return Study.Load(scratch.Write("bench.json", JsonSerializer.Serialize(study)), Entrant.BuiltIns.BuiltInFolder);
    }

    /// <summary>Noisy at the top fidelity, and failing now and then.</summary>
    private sealed record Bowl(ProblemInfo Info) : IProblem, ITimed
    {
        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var noise = fidelity.IsDeterministic ? 0 : streams["noise"].NextDouble();
            return noise > 0.93
                ? Outcome.Failure("unlucky")
                : new(point.Sum(x => (x - 2) * (x - 2)) + noise, [.. Info.Outputs.Select(_ => point[0] * noise)]);
        }

        public double Seconds(Point point, Fidelity fidelity, RandomStream random) => random.NextDouble(0.1, 2);
    }
}
