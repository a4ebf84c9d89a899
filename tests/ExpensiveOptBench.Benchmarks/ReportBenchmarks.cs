using System.Text.Json;
using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Reports;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>From stored tables to a printed and saved report, for 140 runs, for 10,000, and for two sweeps.</summary>
[MemoryDiagnoser]
public class ReportBenchmarks
{
    private const int Checkpoints = 10;
    private const int Variables = 29;

    private string folder = "";

    /// <summary>Problems, optimisers and repeats. The sweeps differ fourfold in their problems, and so should in time.</summary>
    [Params("4x7x5", "20x25x20", "120x25x1", "480x25x1")]
    public string Study { get; set; } = "";

    [GlobalSetup]
    public void Store()
    {
        int[] sizes = [.. Study.Split('x').Select(int.Parse)];
        var manifest = new Manifest
        {
            Name = "benchmark",
            Seed = 1,
            Problems = [.. Enumerable.Range(0, sizes[0]).Select(number => Problem(number, isVaried: sizes[2] == 1))],
            Optimisers = [.. Enumerable.Range(0, sizes[1]).Select(n => new PluginEntry { Label = $"optimiser-{n}", Id = "any" })],
            Repeats = sizes[2],
        };
        folder = Directory.CreateTempSubdirectory("eob-").FullName;
        TableSet.Publish(folder, manifest, [new RandomRuns()]);
    }

    [GlobalCleanup]
    public void Remove() => Directory.Delete(folder, recursive: true);

    [Benchmark]
    public string PrintAndSave()
    {
        using var results = ResultsFolder.Open(folder);
        var report = Report.Of(results);
        report.Save();
        return report.Render(ReportFormat.Table);
    }

    private static ProblemEntry Problem(int number, bool isVaried) => new()
    {
        Label = $"problem-{number}",
        Id = "any",
        Instance = isVaried ? (ulong)number % 5 : 0,
        Origin = !isVaried ? null : new("problem")
        {
            Varied = new Dictionary<string, JsonElement>
            {
                ["function"] = JsonSerializer.SerializeToElement(number / 20),
                ["dimension"] = JsonSerializer.SerializeToElement(5 << (number / 5 % 4)),
                ["instance"] = JsonSerializer.SerializeToElement(number % 5),
            },
        },
        Budget = 100,
        Variables = [.. Enumerable.Range(0, Variables).Select(j => new VariableEntry($"x{j}", "continuous", 0, 1))],
        Anchors = new(1, 0, Provisional: false),
        Assessment = new(Checkpoints, 1, 1, 0),
    };

    private sealed class RandomRuns : IRunSource
    {
        private readonly Random random = new(1);

        public bool TryCopy(RunKey run, TableSet tables)
        {
            var value = 1.0;
            for (var k = 1.0; k <= Checkpoints; k++)
            {
                value *= 1 - (0.3 * random.NextDouble());
                double[] x = [.. Enumerable.Range(0, Variables).Select(_ => random.NextDouble())];
                tables.Recommendations.Add(new() { RunId = run.Id, Share = k / Checkpoints, X = x, Value = value });
            }

            var row = new RunRow { RunId = run.Id, Problem = run.Problem, Optimiser = run.Optimiser, Repeat = run.Repeat };
            tables.Runs.Add(row with { Status = Status.Ok, Value = value });
            return true;
        }
    }
}
