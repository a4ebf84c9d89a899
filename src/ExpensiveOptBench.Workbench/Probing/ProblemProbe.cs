using System.Text.Json;
using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>One problem, named on a command line or by its label in a study file, to be simulated outside any run.</summary>
internal sealed class ProblemProbe : IDisposable
{
    private readonly Func<StudyDefinition> define;
    private readonly string label;
    private readonly StudyDefinition study;

    private ProblemProbe(Func<StudyDefinition> define, string label)
    {
        (this.define, this.label, study) = (define, label, define());
        study.Diagnostics.ThrowIfAny();
        var labels = study.File.Problems.Select(choice => choice.Label).ToList();
        Setup = labels.Contains(label)
            ? study.Problem(label)
            : throw new InputException(
                $"{study.Path}: no problem has the label \"{label}\". The labels are {string.Join(", ", labels)}.");
    }

    public ProblemSetup Setup { get; }

    /// <summary>What the problem has had to tell the user so far.</summary>
    public IReadOnlyList<string> Warnings => study.Diagnostics.Warnings;

    public static ProblemProbe InStudy(string path, string label) => InStudy(StudyFile.Read(path), path, label);

    public static ProblemProbe InStudy(SourceNode root, string path, string label) =>
        new(() => new StudyDefinition(root, path, null), label);

    public static ProblemProbe Named(string id, IEnumerable<string> settings, ulong instance, IReadOnlyList<string> paths) =>
        InStudy(StudyOf(id, settings, instance, paths), "", id);

    /// <summary>A study of one problem, as a command line gives it.</summary>
    /// <param name="id">The problem's id.</param>
    /// <param name="settings">Options, each as <c>key=value</c>.</param>
    /// <param name="instance">0, or the number of another instance.</param>
    /// <param name="pluginPaths">Where to look besides the built-ins.</param>
    public static SourceNode StudyOf(string id, IEnumerable<string> settings, ulong instance, IReadOnlyList<string> pluginPaths)
    {
        var shape = PluginCatalogue.With(pluginPaths).Find(PluginKind.Problem, id).Class.Options;
        var options = new JsonObject();
        foreach (var setting in settings)
        {
            var (key, value) = setting.Split('=', 2, StringSplitOptions.TrimEntries) is [var left, var right]
                ? (left, right)
                : throw new InputException($"--set {setting}: write it as option=value. `eob list {id}` shows the options.");

            // Python's keywords come in snake case.
            var member = new[] { key, key.Replace("_", "", StringComparison.Ordinal) }
                .SelectMany(name => shape.Members.Where(known => known.Key.Equals(name, StringComparison.OrdinalIgnoreCase)))
                .FirstOrDefault();
            options[member?.Key ?? key] = Parse(value, member?.Type);
        }

        var root = JsonSerializer.SerializeToElement(
            new
            {
                pluginPaths,
                problems = new[]
                {
                    new
                    {
                        use = id,
                        options,
                        instance,
                    },
                },
            });
        return SourceNode.Of(root);
    }

    /// <summary>Another instance of the same problem, for another thread.</summary>
    public ProblemProbe Twin() => new(define, label);

    /// <summary>Replications 0 onwards, on the same random numbers at every point.</summary>
    public List<EvaluationRecord> Simulate(Point point, int fidelity, int replications, long seed)
    {
        var key = new Seeds(seed, label, 0).Probe;
        return [.. Enumerable.Range(0, replications).Select(replication => Setup.Simulate(point, fidelity, replication, key))];
    }

    /// <summary>As many as a checkpoint gets, or one where there is no noise.</summary>
    public int UsualReplications(int fidelity) =>
        Setup.Task.Fidelities[fidelity].IsDeterministic ? 1 : Setup.Entry.Assessment.Replications;

    public void Dispose() => study.Dispose();

    // On a command line text needs no quotes, so the option's type decides whether "12" is a number.
    private static JsonNode? Parse(string value, Type? type)
    {
        try
        {
            return type == typeof(string) ? value : JsonNode.Parse(value);
        }
        catch (JsonException)
        {
            return value;
        }
    }
}
