using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Tests;

/// <summary>What comes of a change to a file that a command's words name.</summary>
public sealed class NamedFileTests : IDisposable
{
    private const string Refused = "refused", Warned = "warned", Ignored = "ignored";

    private const string Question = """
        "variables": [{ "name": "m", "choices": ["a", "b"] }, { "name": "s", "choices": ["a.sh", "b.sh"] },
                      { "name": "n", "type": "integer", "min": 1, "max": 9 }]
        """;

    private readonly Scratch scratch = new();

    public NamedFileTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The commands are those of Unix.");
        Array.ForEach(["sim", "b", "bin/tool"], Program);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Refused, "b.sh", """ "command": ["sh"], "arguments": ["{s}"] """)]
    [InlineData(Refused, "b.sh", """ "command": ["./sim"], "arguments": ["--model={s}"] """)]
    [InlineData(Refused, "high.sh", """ "command": ["sh"], "arguments": ["{fidelity}.sh"] """)]
    [InlineData(Refused, "low", """ "command": ["sh"], "arguments": ["{fidelity}"], "fidelities": [{ "name": "low" }] """)]
    [InlineData(Refused, "b07.sh", """ "command": ["sh", "-e"], "arguments": ["{m}{n:D2}.sh"] """)]
    [InlineData(Refused, "b", """ "command": ["env"], "arguments": ["./{m}"] """)]
    [InlineData(Refused, "b", """ "command": ["sh", "-c"], "arguments": ["./{m} {seed}"] """)]
    [InlineData(Refused, "model", """ "command": ["awk", "-f", "model"] """)]
    [InlineData(Refused, "model", """ "command": ["awk"], "arguments": ["-v", "n={n}", "-f", "model"] """)]
    [InlineData(Refused, "model", """ "command": ["sh"], "arguments": ["model"] """)]
    [InlineData(Refused, "bin/tool", """ "command": ["tool"], "env": { "PATH": "bin:/usr/bin" } """)]
    [InlineData(Warned, "deck.inp", """ "command": ["./sim", "deck.inp"] """)]
    [InlineData(Warned, "deck.inp", """ "command": ["./sim", "-ideck.inp"] """)]
    [InlineData(Warned, "deck.inp", """ "command": ["sh", "-c", "./sim <deck.inp > out"] """)]
    [InlineData(Warned, "my d.txt", """ "command": ["./sim"], "arguments": ["--data=my d.txt"] """)]
    [InlineData(Warned, "d.txt", """ "command": ["./sim"], "env": { "DATA": "d.txt" } """)]
    [InlineData(Warned, "b.inp", """ "command": ["./sim"], "arguments": ["{m}.inp"] """)]
    [InlineData(Warned, "result_b.m", """ "command": ["./sim"], "arguments": ["result_{m}.m"] """)]
    [InlineData(Warned, "b", """ "command": ["./sim"], "arguments": ["{m}"] """)]
    [InlineData(Warned, "wrap.sh", """ "command": ["./sim"], "launcher": ["sh", "wrap.sh"] """)]
    [InlineData(Warned, "b", """ "command": ["./sim"], "launcher": ["./b"] """)]
    [InlineData(Ignored, "out", """ "command": ["sh", "-c", "./sim <deck.inp > out"] """)]
    [InlineData(Ignored, "out.m", """ "command": ["./sim", "-o"], "arguments": ["out.m"] """)]
    [InlineData(Ignored, "b.sh", """ "command": ["./sim"], "arguments": ["--output={s}"] """)]
    [InlineData(Ignored, "other.sh", """ "command": ["sh"], "arguments": ["{s}"] """)]
    public void Code_is_refused_and_what_the_program_might_write_is_at_most_warned_of(string verdict, string file, string options)
    {
        File.AppendAllText(scratch.PathTo(file), "# first");
        var files = Bind(options);
        var before = Entry(files);
        File.AppendAllText(scratch.PathTo(file), "# second");
        var now = Entry(Bind(options));

        Assert.Equal(verdict == Refused, StudyDifference.Between(before, now).Any());
        Assert.Equal(verdict == Refused, files.Changed() is not null);
        Assert.Equal(verdict == Warned, !before.UnlistedFiles!.SequenceEqual(now.UnlistedFiles!));
    }

    [Fact]
    public void A_folder_resumes_with_a_warning_after_an_argument_has_changed_and_runs_on_while_it_changes()
    {
        using var workshop = new Workshop();
        const string Study = """
            "repeats": 1, "budget": 3, "optimisers": ["walker"],
            "problems": [{ "use": "reader", "options": { "command": ["cat", "deck.inp"] } }]
            """;
        File.WriteAllText(workshop.PathTo("deck.inp"), "1");
        workshop.During = _ => File.AppendAllText(workshop.PathTo("deck.inp"), "0");
        workshop.Run(Study);
        var before = Manifest.Read(workshop.PathTo("out"));

        Assert.Equal(3, workshop.Run(Study).Evaluations.Count);
        Assert.Equal(["deck.inp"], StudyDifference.ChangedUnlistedFiles(before, Manifest.Read(workshop.PathTo("out"))));
    }

    private static PluginEntry Entry(InputFiles files) => new()
    {
        Label = "p",
        Id = "p",
        Files = files.Hashes,
        ImpliedFiles = files.Implied(),
        UnlistedFiles = files.Unlisted(),
    };

    private InputFiles Bind(string options)
    {
        var (files, diagnostics) = (new InputFiles(scratch.Folder), new Diagnostics(null));
        new Binder(diagnostics, files).Bind(SourceNode.Parse($"{{ {options}, {Question} }}"), typeof(Options), "the options");
        diagnostics.ThrowIfAny();
        return files;
    }

    private void Program(string name)
    {
        scratch.Write(name, "#!/bin/sh\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(scratch.PathTo(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    public sealed record Options
    {
        [CommandLine]
        public IReadOnlyList<string>? Command { get; init; }

        [CommandLine(ArgumentsOnly = true)]
        public IReadOnlyList<string>? Arguments { get; init; }

        [Operational]
        [CommandLine]
        public IReadOnlyList<string>? Launcher { get; init; }

        public JsonElement? Env { get; init; }

        public JsonElement? Variables { get; init; }

        public JsonElement? Fidelities { get; init; }
    }
}
