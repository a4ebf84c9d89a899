using System.Diagnostics;
using ExpensiveOptBench.Problems.Bbob;

namespace ExpensiveOptBench.Benchmarks;

/// <summary>
/// Times an evaluation and a set-up of each BBOB function. The functions take many short turns and each keeps its least, which a
/// busy machine disturbs far less than a mean.
/// </summary>
internal static class BbobSpeed
{
    private const int Points = 200, Turns = 300;

    public static void Run(int dimension)
    {
        BbobProblem Create(int index) => new(new(), new() { Function = index + 1, Dimension = dimension });
        BbobProblem[] problems = [.. Enumerable.Range(0, Function.Count).Select(Create)];
        var (random, streams) = (new RandomStream(1), new RandomStreams(1));
        double[] evaluations = [.. problems.Select(_ => double.PositiveInfinity)], setUps = [.. evaluations];
        for (var turn = 0; turn < Turns; turn++)
        {
            // New points each turn, or the processor would learn their branches.
            Point[] points = [.. Enumerable.Range(0, Points).Select(_ => problems[0].Info.Space.Sample(random))];
            foreach (var (n, problem) in problems.Index())
            {
                var fidelity = problem.Info.Fidelities[0];
                var all = Microseconds(() => Array.ForEach(points, point => problem.Simulate(point, fidelity, streams)));
                evaluations[n] = Math.Min(evaluations[n], all / Points);
                setUps[n] = Math.Min(setUps[n], Microseconds(() => Create(n)));
            }
        }

        Console.WriteLine("Function\tEvaluation, µs\tSet-up, µs");
        foreach (var (n, problem) in problems.Index())
        {
            Console.WriteLine($"{n + 1} {problem.Info.PublishedAs!.Name}\t{evaluations[n]:F3}\t{setUps[n]:F0}");
        }

        Console.WriteLine($"Median\t{Median(evaluations):F3}\t{Median(setUps):F0}");
    }

    private static double Median(double[] values) => values.Order().Skip((values.Length / 2) - 1).Take(2).Average();

    private static double Microseconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    }
}
