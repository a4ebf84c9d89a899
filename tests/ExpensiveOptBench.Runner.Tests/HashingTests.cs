using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Tests;

public sealed record ReaderOptions
{
    [DataFile]
    public string Data { get; init; } = "data.txt";

    [CommandLine]
    public IReadOnlyList<string>? Command { get; init; }
}

[Problem("reader", "1.0", "Gives the length of its data file, or 0 without one. It reports to a workshop.")]
public sealed class Reader(ProblemContext context, ReaderOptions options) : IProblem
{
    public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)]));

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        Workshop.In(context.Folder).Call(point[0], streams.Seed, fidelity);
        return File.Exists(options.Data) ? new FileInfo(options.Data).Length : 0;
    }
}

/// <summary>What is hashed follows what runs.</summary>
public sealed class HashingTests : IDisposable
{
    private const string Launcher = "ExpensiveOptBench.Runner.Tests";

    private readonly Workshop workshop = new();
    private readonly Scratch elsewhere = new();

    public void Dispose()
    {
        workshop.Dispose();
        elsewhere.Dispose();
    }

    [Theory]
    [InlineData(Launcher + ".dll", true)]
    [InlineData("ExpensiveOptBench.Contracts.dll", true)]
    [InlineData("Unrelated.dll", false)]
    public void A_launcher_counts_as_changed_with_the_libraries_that_it_loads(string library, bool isRefused)
    {
        var launcher = Launcher + (OperatingSystem.IsWindows() ? ".exe" : "");
        Directory.CreateDirectory(workshop.PathTo("bin"));
        foreach (var name in new[] { launcher, Launcher + ".dll", "ExpensiveOptBench.Contracts.dll" })
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, name), workshop.PathTo($"bin/{name}"));
        }

        File.WriteAllText(workshop.PathTo("bin/Unrelated.dll"), "1");
        var study = StudyOf($"bin/{launcher}");
        workshop.Run(study);
        File.AppendAllText(workshop.PathTo($"bin/{library}"), "rebuilt");

        Assert.Equal(isRefused, Record.Exception(() => workshop.Run(study))?.Message.Contains($"bin/{library}") ?? false);
    }

    [Theory]
    [InlineData("./sim", "env", "A=1", "./sim")]
    [InlineData("./sim", "sh", "-c", "./sim 3")]
    [InlineData("./sim", "sh", "sim")]
    [InlineData("./link", "./link")]
    [InlineData("ABSOLUTE", "ABSOLUTE")]
    [InlineData("OUTSIDE", "OUTSIDE")]
    public void A_program_counts_however_it_is_reached(string edited, params string[] command)
    {
        Script(workshop.PathTo("sim"));
        Script(elsewhere.PathTo("sim"));
        File.CreateSymbolicLink(workshop.PathTo("link"), elsewhere.PathTo("sim"));
        string Real(string word) => word.Replace("ABSOLUTE", workshop.PathTo("sim")).Replace("OUTSIDE", elsewhere.PathTo("sim"));
        var study = StudyOf([.. command.Select(Real)]);
        workshop.Run(study);
        File.AppendAllText(Path.Combine(workshop.PathTo(""), Real(edited)), "# rebuilt");

        Assert.Matches("which has changed.*--fresh", Assert.Throws<ResultsException>(() => workshop.Run(study)).Message);
    }

    [Fact]
    public void An_updated_interpreter_is_noticed_but_strands_nothing()
    {
        var study = StudyOf(Script(elsewhere.PathTo("python3.12")));
        workshop.Run(study);
        var before = Manifest.Read(workshop.PathTo("out"));
        File.AppendAllText(elsewhere.PathTo("python3.12"), "# updated");
        workshop.Run(study);

        Assert.Single(StudyDifference.ChangedPrograms(before, Manifest.Read(workshop.PathTo("out"))));
    }

    [Fact]
    public void An_argument_that_the_program_writes_is_not_hashed()
    {
        File.WriteAllText(workshop.PathTo("out.txt"), "1");
        var files = new InputFiles(workshop.PathTo(""));

        files.ResolveCommand([Script(workshop.PathTo("sim")), "out.txt"]);

        Assert.Equal(["sim"], files.Implied().Keys);
    }

    [Theory]
    [InlineData("abc", "other")]
    [InlineData("abc", null)]
    [InlineData(null, "other")]
    public void A_default_data_file_is_found_from_the_study_and_hashed(string? first, string? second)
    {
        Put(first);
        var values = workshop.Run(StudyOf()).Evaluations.Select(row => row.Objective).Distinct();
        Put(second);

        Assert.Equal(first?.Length ?? 0, Assert.Single(values));
        Assert.Contains("reads data.txt", Assert.Throws<ResultsException>(() => workshop.Run(StudyOf())).Message);
    }

    [Fact]
    public void A_folder_without_these_hashes_resumes_and_is_protected_from_then_on()
    {
        Put("abc");
        workshop.Run(StudyOf());
        var manifest = JsonNode.Parse(File.ReadAllText(workshop.PathTo("out/manifest.json")))!;
        Assert.True(manifest["problems"]![0]!.AsObject().Remove("impliedFiles"));
        File.WriteAllText(workshop.PathTo("out/manifest.json"), manifest.ToJsonString());

        workshop.Run(StudyOf());
        Put("other");

        Assert.Throws<ResultsException>(() => workshop.Run(StudyOf()));
    }

    [Fact]
    public void A_program_rebuilt_during_a_study_stops_it_until_it_is_put_back()
    {
        var study = StudyOf(Script(workshop.PathTo("sim")));
        workshop.IsDown = (call, _) =>
        {
            // A program takes some time, and looks at its files are spaced.
            Thread.Sleep(2);
            File.AppendAllText(workshop.PathTo("sim"), call == 1 ? "# rebuilt" : "");
            return false;
        };

        Assert.Contains("sim has changed", Assert.Throws<StudyStoppedException>(() => workshop.Run(study)).Message);
        Script(workshop.PathTo("sim"));
        workshop.Run(study);

        Assert.Equal(workshop.Calls[1], workshop.Calls[2]);
    }

    private static string StudyOf(params string[] command) => $$"""
        "repeats": 1, "budget": 3, "optimisers": ["walker"],
        "problems": [{ "use": "reader", "options": { "command": {{JsonSerializer.Serialize(command is [] ? null : command)}} } }]
        """;

    private static string Script(string path)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows starts no script by itself.");
        File.WriteAllText(path, "#!/bin/sh\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        return path;
    }

    private void Put(string? data)
    {
        File.Delete(workshop.PathTo("data.txt"));
        if (data is not null)
        {
            File.WriteAllText(workshop.PathTo("data.txt"), data);
        }
    }
}
