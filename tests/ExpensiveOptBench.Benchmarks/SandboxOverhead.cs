using System.Diagnostics;
using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>
/// What the sandbox adds to an evaluation, which for the optimiser is one ask and one tell. The cases take short turns, so that
/// a busy machine slows all alike. The time is elapsed time, since most of it is spent in another process.
/// </summary>
internal static class SandboxOverhead
{
    private const int Turns = 100, WarmUp = 60, Calls = 100, Starts = 7;

    private const string Python = """
        import eob, random
        def search(run):
            draw = random.Random(run.seed)
            while True:
                run.evaluate([draw.random() for _ in run.task.variables])
        eob.serve(search)
        """;

    private static readonly SearchTask Task =
        new(new(Enumerable.Range(0, 29).Select(j => Variable.Continuous($"x{j}", 0, 1))), 1_000_000);

    /// <param name="tool">The path of a built eob.</param>
    public static void Run(string tool)
    {
        var plugins = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(tool))!, "plugins");
        var folder = Directory.CreateTempSubdirectory("eob-");
        WriteEntries(folder, Path.Combine(plugins, "ExpensiveOptBench.Optimisers.Sampling"));
        using StudyDefinition off = Study("off", folder, plugins), confined = Study("required", folder, plugins);
        Report(
        [
            ("DLL, in process", off.Optimiser("random")),
            ("DLL, hosted, sandbox off", off.Optimiser("dll")),
            ("DLL, hosted, in the sandbox", confined.Optimiser("dll")),
            ("Python, sandbox off", off.Optimiser("python")),
            ("Python, in the sandbox", confined.Optimiser("python")),
        ]);
        folder.Delete(recursive: true);
    }

    private static void WriteEntries(DirectoryInfo folder, string built)
    {
        var (dll, python) = (folder.CreateSubdirectory("dll").FullName, folder.CreateSubdirectory("python").FullName);
        Array.ForEach(Directory.GetFiles(built), file => File.Copy(file, Path.Combine(dll, Path.GetFileName(file))));
        File.WriteAllText(Path.Combine(dll, "entry.json"), """{ "optimiser": "random", "options": { "cautious": false } }""");
        File.WriteAllText(Path.Combine(python, "entry.json"), """{ "command": ["/usr/bin/python3", "mine.py"] }""");
        File.WriteAllText(Path.Combine(python, "mine.py"), Python);
    }

    private static StudyDefinition Study(string sandbox, DirectoryInfo folder, string plugins)
    {
        static object Entry(string folder) => new { use = "entry", @as = folder, options = new { folder } };

        // When it is not cautious, random search asks for one point at a time, which is the dearest way to talk.
        object[] optimisers = [new { use = "random", options = new { cautious = false } }, Entry("dll"), Entry("python")];
        var file = JsonSerializer.SerializeToElement(new { sandbox, optimisers });
        return new(SourceNode.Of(file), Path.Combine(folder.FullName, "bench.json"), plugins);
    }

    private static void Report((string Name, Configured Plugin)[] cases)
    {
        var starts = Enumerable.Range(0, Starts).Select(_ => Array.ConvertAll(cases, one => WholeRun(one.Plugin))).ToList();
        var running = Array.ConvertAll(cases, one => one.Plugin.CreateOptimiser(new(Task, new(1))));
        var turns = Enumerable.Range(0, WarmUp + Turns).Select(_ => Array.ConvertAll(running, Microseconds)).ToList()[WarmUp..];
        Array.ForEach(running, Failures.DisposeQuietly);
        double Quartile(int k, int which) => turns.Select(turn => turn[k]).Order().ElementAt(which * Turns / 4);
        Console.WriteLine("Case\tMedian per evaluation, µs\tQuartiles\tMean\tA run of one evaluation, ms");
        foreach (var (k, (name, _)) in cases.Index())
        {
            Console.WriteLine(
                $"{name}\t{Quartile(k, 2):F1}\t{Quartile(k, 1):F1}-{Quartile(k, 3):F1}\t{turns.Average(turn => turn[k]):F1}"
                + $"\t{starts.Select(start => start[k]).Order().ElementAt(Starts / 2):F0}");
        }
    }

    private static double WholeRun(Configured plugin)
    {
        var began = Stopwatch.GetTimestamp();
        var optimiser = plugin.CreateOptimiser(new(Task, new(1)));
        Evaluate(optimiser, 0);
        Failures.DisposeQuietly(optimiser);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    private static double Microseconds(IOptimiser optimiser)
    {
        var began = Stopwatch.GetTimestamp();
        for (var n = 0; n < Calls; n++)
        {
            Evaluate(optimiser, n);
        }

        return Stopwatch.GetElapsedTime(began).TotalMicroseconds / Calls;
    }

    private static void Evaluate(IOptimiser optimiser, int n) =>
        optimiser.Tell([new(optimiser.Ask().Single().Point, Task.TopFidelity, n, n)]);
}
