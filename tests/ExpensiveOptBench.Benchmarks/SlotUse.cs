using System.Diagnostics;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>Times <c>eob optimise</c> with eight slots and with one, on a simulator that sleeps 0.5 to 1.5 s.</summary>
internal static class SlotUse
{
    private const int Budget = 200;

    private const string Simulator = """
        sleep "$(awk -v seed="$1" 'BEGIN { srand(seed); print 0.5 + rand() }')"
        awk -v seed="$1" -v a="$2" -v b="$3" -v c="$4" \
            'BEGIN { srand(seed + 1); print (a - 0.3)^2 + 2 * (b - 0.7)^2 + (c - a)^2 + 0.05 * (rand() - 0.5) }'
        """;

    private const string Study = """
        { "problems": [{ "use": "command", "as": "sleeper", "options": {
            "command": ["sh", "sim.sh"], "arguments": ["{seed}", "{a}", "{b}", "{c}"],
            "variables": [{ "name": "a", "type": "continuous", "min": 0, "max": 1 },
                          { "name": "b", "type": "continuous", "min": 0, "max": 1 },
                          { "name": "c", "type": "continuous", "min": 0, "max": 1 }] } }] }
        """;

    /// <param name="eob">The tool.</param>
    /// <param name="optimiser">The optimiser's id.</param>
    public static void Run(string eob, string optimiser)
    {
        var (many, one) = (Time(eob, optimiser, 8), Time(eob, optimiser, 1));
        Console.WriteLine($"Eight slots are {one / many:F2} times as fast as one.");
    }

    private static double Time(string eob, string optimiser, int slots)
    {
        var folder = Directory.CreateTempSubdirectory("eob-slots-").FullName;
        File.WriteAllText(Path.Combine(folder, "sim.sh"), Simulator);
        File.WriteAllText(Path.Combine(folder, "bench.json"), Study);
        var arguments = $"optimise --optimiser {optimiser} --budget {Budget} --parallel {slots} --out out";
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(eob, arguments) { WorkingDirectory = folder })!;
        process.WaitForExit();
        var seconds = watch.Elapsed.TotalSeconds;
        using (var results = ResultsFolder.Open(Path.Combine(folder, "out")))
        {
            var busy = results.Runs().Single().ProblemSeconds / slots / results.Evaluations().Last().ElapsedSeconds;
            Console.WriteLine($"{slots} at once: {seconds:F1} s" + (busy is null ? "." : $", {busy:P1} busy in the search."));
        }

        Directory.Delete(folder, recursive: true);
        return seconds;
    }
}
