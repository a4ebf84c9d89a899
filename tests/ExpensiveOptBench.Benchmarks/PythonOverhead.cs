using System.Diagnostics;
using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>
/// What it adds to a replication to cross between eob and Python, in either direction. The cases take short turns, so that a
/// busy machine slows all alike. The time is elapsed time, since most of it is spent in another process.
/// </summary>
internal static class PythonOverhead
{
    private const int Turns = 100, WarmUp = 40, Calls = 100;

    private const string Echo = """
        import sys
        for line in sys.stdin.buffer:
            sys.stdout.buffer.write(line)
            sys.stdout.buffer.flush()
        """;

    private const string Model = """
        import eob, sys
        variables = [{"name": f"x{j}", "min": 0, "max": 1} for j in range(int(sys.argv[1]))]
        eob.serve_problem(lambda point, seed, fidelity: point["x0"], variables)
        """;

    private const string Caller = """
        import eob, sys
        with eob.Problem(sys.argv[1]) as problem:
            point = problem.start
            for line in sys.stdin:
                for seed in range(int(line)):
                    problem.simulate(point, seed, problem.fidelities[-1].name)
                print(flush=True)
        """;

    /// <param name="tool">The path of a built eob.</param>
    public static void Run(string tool)
    {
        var plugins = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(tool))!, "plugins");
        Environment.SetEnvironmentVariable("EOB", Path.GetFullPath(tool));
        Environment.SetEnvironmentVariable("PYTHONPATH", Path.Combine(plugins, "ExpensiveOptBench.Optimisers.External/python"));
        object Resident(int n) =>
            new { use = "external", @as = $"{n}", options = new { command = new[] { "python3", "-c", Model, $"{n}" } } };
        object[] problems = [Resident(3), Resident(30), "branin", "hospital"];
        var file = JsonSerializer.SerializeToElement(new { problems });
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "eob-python-overhead")).FullName;
        using var study = new StudyDefinition(SourceNode.Of(file), Path.Combine(folder, "bench.json"), plugins);
        using Process echo = Python(Echo), branin = Python(Caller, "branin"), hospital = Python(Caller, "hospital");
        Report(
        [
            ("A line to Python and back, as a floor", Repeat(_ => Ask(echo, ""))),
            ("A resident Python problem, 3 variables", Simulate(study.Problem("3"))),
            ("A resident Python problem, 30 variables", Simulate(study.Problem("30"))),
            ("branin, 2 variables, from C#", Simulate(study.Problem("branin"))),
            ("branin from Python", () => Ask(branin, $"{Calls}")),
            ("hospital (low), 29 variables, from C#", Simulate(study.Problem("hospital"))),
            ("hospital (low) from Python", () => Ask(hospital, $"{Calls}")),
        ]);
    }

    private static void Report((string Name, Action Turn)[] cases)
    {
        var turns = Enumerable.Range(0, WarmUp + Turns).Select(_ => Array.ConvertAll(cases, one => Microseconds(one.Turn)));
        var measured = turns.ToList()[WarmUp..];
        double Quartile(int k, int which) => measured.Select(turn => turn[k]).Order().ElementAt(which * Turns / 4);
        Console.WriteLine("Case\tMedian, µs\tQuartiles\tTimes the floor");
        foreach (var (k, (name, _)) in cases.Index())
        {
            Console.WriteLine(
                $"{name}\t{Quartile(k, 2):F1}\t{Quartile(k, 1):F1}-{Quartile(k, 3):F1}\t{Quartile(k, 2) / Quartile(0, 2):F1}");
        }
    }

    private static double Microseconds(Action turn)
    {
        var began = Stopwatch.GetTimestamp();
        turn();
        return Stopwatch.GetElapsedTime(began).TotalMicroseconds / Calls;
    }

    private static Action Simulate(ProblemSetup problem) => Repeat(n =>
    {
        if (problem.Simulate(problem.Task.Space.Start, problem.Task.Fidelities.Count - 1, n, 0).Error is { } error)
        {
            throw new InvalidOperationException(error);
        }
    });

    private static Action Repeat(Action<int> call) => () => Enumerable.Range(0, Calls).ToList().ForEach(call);

    private static void Ask(Process python, string line)
    {
        python.StandardInput.WriteLine(line);
        _ = python.StandardOutput.ReadLine() ?? throw new InvalidOperationException("Python has ended.");
    }

    private static Process Python(params string[] arguments) => Process.Start(
        new ProcessStartInfo("python3", ["-c", .. arguments]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
}
