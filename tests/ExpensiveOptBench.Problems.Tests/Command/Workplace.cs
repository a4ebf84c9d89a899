using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>A study's folder in which instances of <c>command</c> run a shell script, with one variable, <c>a</c>.</summary>
internal sealed class Workplace : Supervisor, IDisposable
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    public Workplace(string script = "") => Study.Write("sim.sh", script);

    public Scratch Study { get; } = new();

    /// <summary>A folder outside the study's, which the script knows as <c>$LOG</c>.</summary>
    public Scratch Outside { get; } = new();

    public ConcurrentQueue<string> Warnings { get; } = [];

    public static void RequireShell() => Prerequisite.Require(OperatingSystem.IsLinux(), "Linux");

    public static Outcome At(IProblem problem, params double[] x) =>
        problem.Simulate(Point.Of(x), problem.Info.Fidelities[0], new RandomStreams(1));

    /// <summary>Each point on an instance and a thread of its own.</summary>
    public List<Outcome> AtOnce(string options, params double[] points)
    {
        var problems = points.Select(_ => Problem(options)).ToList();
        var threads = problems.Zip(points, (problem, a) =>
            Task.Factory.StartNew(() => At(problem, a), TaskCreationOptions.LongRunning)).ToList();
        return threads.ConvertAll(thread => thread.Result);
    }

    /// <param name="options">Without their braces. <c>@/</c> stands for the study's folder, as the runner fills it in.</param>
    public IProblem Problem(string options = "")
    {
        var given = JsonNode.Parse($"{{ {options.Replace("@/", Study.Folder.Replace('\\', '/') + "/")} }}")!;
        given["command"] ??= JsonNode.Parse("""["/bin/sh", "sim.sh"]""");
        given["variables"] ??= JsonNode.Parse("""[{ "name": "a", "min": 0, "max": 100 }]""");
        given["env"] ??= new JsonObject { ["LOG"] = Outside.Folder };
        var bound = given.Deserialize<CommandOptions>(Json)!;
        return new CommandProblem(bound, new() { Folder = Study.Folder, Supervisor = this, Files = ["sim.sh"] });
    }

    public string[] Log(string name) => File.ReadAllLines(Outside.PathTo(name));

    public string[] Kept(string shelf) =>
        Study.PathTo($"eob-work/{shelf}") is var folder && Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];

    public override void Warn(string message) => Warnings.Enqueue(message);

    public void Dispose()
    {
        Study.Dispose();
        Outside.Dispose();
    }
}
