using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Results folders with stated contents, made without running anything.</summary>
internal static class MadeUpResults
{
    public const string Optimiser = "search";

    /// <summary>Its fidelities cost 1 and a half.</summary>
    public static ProblemEntry Problem(string label, int dimension = 1) => new()
    {
        Label = label,
        Id = "gone",
        Budget = 4,
        Variables = [.. Enumerable.Range(0, dimension).Select(j => new VariableEntry($"v{j}", "continuous", 0, 9))],
        Fidelities = [new("high", 1), new("low", 0.5m)],
    };

    /// <summary>Each problem gets the same repeats. A run ends by recommending a point whose value is 0.25.</summary>
    /// <param name="folder">A new folder.</param>
    /// <param name="problems">The problems.</param>
    /// <param name="repeats">For each, its evaluations: a number, "failed", or "low" for a cheap one whose value is -99.</param>
    public static ResultsFolder Write(string folder, IReadOnlyList<ProblemEntry> problems, params string[] repeats)
    {
        var manifest = new Manifest
        {
            Name = "made-up",
            Seed = 0,
            Repeats = repeats.Length,
            Complete = true,
            Problems = problems,
            Optimisers = [new() { Label = Optimiser, Id = Optimiser }],
        };
        Directory.CreateDirectory(folder);
        using (var tables = new TableSet(folder))
        {
            foreach (var key in manifest.Runs())
            {
                var problem = manifest.Problem(key.Problem);
                var (tally, words) = (new RunTally(key, problem, tables), repeats[key.Repeat].Split(' '));
                double[] x = [.. problem.Variables.Select(_ => 7.0)];
                foreach (var (n, word) in words.Index())
                {
                    var value = word switch { "low" => -99, "failed" => double.NaN, _ => int.Parse(word, null) };
                    tally.Add(new EvaluationRecord(word == "low" ? 1 : 0, n, x, value, [], word == "failed" ? word : null, 0, 1));
                }

                var spent = words.Sum(word => word == "low" ? 0.5 : 1);
                tally.Add(new CheckpointRecord(1, spent, x, null, 0), new Estimate(0.25, null, 1, [], null));
                tally.Finish(new(Status.Ok, null, 0, Replayable: false));
            }

            tables.Commit();
        }

        manifest.Write(folder);
        return ResultsFolder.Open(folder);
    }
}
