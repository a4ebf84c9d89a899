using System.Text.Json;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>Studies that several formats are tested on.</summary>
internal static class Examples
{
    public const string HostileError = "</script><img src=x onerror=alert(1)> \u001b[2J[red]=cmd|x\n# next line";

    public static string[] HostileLabels { get; } =
    [
        "</script><b>", "=1+1", "a|b", "x/y", "é中", "[red]x[/]", "../up", "a,\"b\";c", @"\input{x}_$&%#~^", "*a* `b` ![c](d)",
        "{{data}}", "<a href='x'>%{y}", "- 1. @sum", "2024-01-01", "a--b", "__proto__",
    ];

    public static string[] Awkward { get; } =
        ["one repeat", "all failed", "unfinished", "nothing yet", "shard", "constant", "extreme"];

    public static StoredStudy AwkwardStudy(string name)
    {
        var unanchored = Problem("p", checkpoints: 2) with { Anchors = new(null, null, Provisional: true) };
        var study = name switch
        {
            "all failed" => new StoredStudy(unanchored).AddFailure("p", "a", "Crash").AddFailure("p", "b", "Crash"),
            "nothing yet" => new StoredStudy(unanchored),
            "constant" => new StoredStudy(Problem("p") with { Anchors = new(5, 5, true) })
                .Add("p", "a", 5, 5).Add("p", "b", 5, 5),
            "extreme" => new StoredStudy(Problem("p") with { Anchors = new(1e-200, 0, true) })
                .Add("p", "a", -1e200, 1e200).Add("p", "b", 0, 0),
            "one repeat" => new StoredStudy(Problem("p")).Add("p", "a", 10).Add("p", "b", 20),
            _ => new StoredStudy(Problem("p"), Problem("q"), Problem("r"))
                .Add("p", "a", 10, 20).Add("p", "b", 20).Add("q", "b", 5),
        };
        study.Amend = manifest => manifest with
        {
            Complete = name is not ("unfinished" or "nothing yet"),
            Shard = name == "shard" ? new(0, 3) : null,
        };
        return study;
    }

    /// <summary>Every label is an optimiser's, the first also names all else, and one run fails.</summary>
    public static StoredStudy Hostile()
    {
        var name = HostileLabels[0];
        VariableEntry[] variables = [new(name, "integer", 0, 9), new("b", "categorical", 0, 1, Choices: ["", name])];
        var study = new StoredStudy(Problem(name) with { Variables = variables });
        foreach (var (place, label) in HostileLabels.Index())
        {
            study.Add(name, label, place, place + 0.5);
        }

        study.Amend = manifest => manifest with { Name = name };
        return study.AddFailure(name, HostileLabels[^1], HostileError);
    }

    /// <summary>
    /// An evaluation takes 60 s on the simulated clock. On four workers "keen" keeps all busy, but learns less from each result;
    /// "serial" learns as much as ever, but keeps only one busy.
    /// </summary>
    public static StoredStudy Parallel(params int[] workers)
    {
        var study = new StoredStudy(Problem("ward", checkpoints: 2));
        (string Method, int Workers, double Half, double End, double Seconds)[] entrants =
        [
            ("keen", 1, 60, 80.5, 6_000), ("keen", 4, 40, 90, 1_500), ("serial", 1, 70, 95, 6_000), ("serial", 4, 70, 94, 6_000),
        ];
        List<PluginEntry> entries = [];
        foreach (var (method, count, half, end, seconds) in entrants.Where(entrant => workers.Contains(entrant.Workers)))
        {
            var label = count > 1 ? $"{method} x{count}" : method;
            entries.Add(new() { Label = label, Id = "test", Method = method, Parallel = count > 1 ? count : null });
            foreach (var luck in new[] { 0.9, 1.1 })
            {
                study.AddRun(
                    "ward",
                    label,
                    Checkpoint(0.5, 100 - half) with { ElapsedSeconds = luck * seconds / 2 },
                    Checkpoint(1, 100 - end) with { ElapsedSeconds = luck * seconds });
            }
        }

        study.Amend = manifest => manifest with { SimulatedClock = true, Optimisers = entries };
        return study;
    }

    /// <summary>Entrants that get better and slower with their number, on a plain problem and a constrained one.</summary>
    public static StoredStudy Race(int entrants, int repeats = 8)
    {
        var constrained = Problem("clinic", checkpoints: 5) with
        {
            Outputs = ["wait"],
            Constraints = [new("wait", 20)],
            Fidelities = [new("high", 1), new("low", 0.1m)],
        };
        var study = new StoredStudy(Problem("ward", checkpoints: 10), constrained);
        var random = new Random(1);
        foreach (var entrant in Enumerable.Range(1, entrants).SelectMany(entrant => Enumerable.Repeat(entrant, repeats)))
        {
            study.AddRun("ward", $"method-{entrant}", Progress(entrant, 10));
            study.AddRun("clinic", $"method-{entrant}", Progress(entrant, 5)).SpentByFidelity = [100 - entrant, entrant];
        }

        study.Amend = manifest => manifest with { Study = JsonElement.Parse("""{"problems": ["ward", "clinic"]}""") };
        return study;

        RecommendationRow[] Progress(int entrant, int checkpoints)
        {
            var pace = (3.0 * entrant / entrants) + (0.5 * random.NextDouble());
            var shares = Enumerable.Range(1, checkpoints).Select(k => k / (double)checkpoints);
            var rows = shares.Select(share => Checkpoint(share, 100 * Math.Exp(-pace * share), share * Math.Pow(entrant, 5)));
            return [.. rows.Select(row => row with { Outputs = [18], OutputsSe = [0] })];
        }
    }

    /// <summary>On a grid of x in 0 to 3 by y in 0, 10 and 20, the truth is x > 1.5 and the median run states y > 5.</summary>
    public static StoredStudy Threshold()
    {
        var study = new StoredStudy(Problem("edge") with
        {
            Goal = ProblemEntry.FindThreshold,
            Variables = [new("x", "continuous", 0, 3), new("fixed", "continuous", 1, 1), new("y", "continuous", 0, 20)],
            Anchors = new(0.5, 0, Provisional: false),
            Threshold = new(480, [[0, 1, 2, 3], [1], [0, 10, 20]], "000000111111"),
        });
        foreach (var (value, region) in new[] { (0, "000000111111"), (1, "111111000000"), (0.5, "011011011011") })
        {
            var run = study.AddRun("edge", "grid", Checkpoint(1, value) with { X = [], Region = region });
            run.BestObserved = null;
            study.Evaluations.Add(new() { RunId = run.RunId, X = [run.Repeat, 1, 15], Objective = 500 });
            study.Evaluations.Add(new() { RunId = run.RunId, X = [0.5, 1, 5], Objective = 400, Index = 1 });
            study.Evaluations.Add(new() { RunId = run.RunId, X = [3, 1, 20], Status = Status.Failed, Index = 2 });
        }

        return study;
    }
}
