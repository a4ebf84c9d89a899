using System.Text.Json;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A study of one <c>external</c> problem, which is called in memory through the built plug-in.</summary>
internal sealed class ResidentStudy : IDisposable
{
    public const string UnitLine = """[{"name": "x", "min": 0, "max": 1}]""";

    private Study? study;

    public Scratch Scratch { get; } = new();

    public ProblemSetup Problem => study!.Definition.Problem("external");

    /// <summary>The text of a study file.</summary>
    public static string Text(IEnumerable<string> command, string options = "", string keys = "") => $$"""
        { {{keys}} "optimisers": ["random"], "problems": [{ "use": "external", "options": {
          {{options}} "command": {{JsonSerializer.Serialize(command)}} } }] }
        """;

    /// <summary>Writes a model whose <c>simulate</c> has this body, with <c>x</c> at hand. It notes each of its starts.</summary>
    public string[] Model(string body, string statement = $"variables={UnitLine}", string before = "")
    {
        Scratch.Write("model.py", $"""
            import math, os, sys, time
            import eob
            with open({JsonSerializer.Serialize(Scratch.PathTo("starts"))}, "a") as starts:
                print(os.getpid(), file=starts)
            {before}
            def simulate(point, seed, fidelity):
                x = point.get("x")
                {body.ReplaceLineEndings("\n    ")}
            eob.serve_problem(simulate, {statement})
            """);
        return [Entrant.Python, "model.py"];
    }

    /// <summary>The process ids of the model so far.</summary>
    public string[] Starts() => File.ReadAllLines(Scratch.PathTo("starts"));

    public ProblemSetup Load(string[] command, string options = "", string keys = "")
    {
        Close();
        study = Study.Load(Scratch.Write("bench.json", Text(command, options, keys)), Entrant.BuiltIns.BuiltInFolder);
        return Problem;
    }

    public EvaluationRecord At(params double[] x) => Problem.Simulate([.. x], 0, 0, 0);

    public void Close() => study?.Dispose();

    public void Dispose()
    {
        Close();
        Scratch.Dispose();
    }
}
