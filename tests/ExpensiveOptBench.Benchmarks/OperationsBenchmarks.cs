using System.Diagnostics;
using System.Globalization;
using BenchmarkDotNet.Attributes;
using ExpensiveOptBench.Problems.Operations;

namespace ExpensiveOptBench.Benchmarks;

public class OperationsBenchmarks : SimulatorBenchmarks
{
    private const int RandomPoints = 15;
    private const double Turn = 0.1, WarmUp = 1;

    private static readonly Dictionary<string, Func<IProblem>> Problems = new()
    {
        ["activity-network"] = () => new ActivityNetwork(new()),
        ["continuous-inventory"] = () => new ContinuousInventory(new(), new()),
        ["newsvendor"] = () => new Newsvendor(new(), new()),
        ["gamma-likelihood"] = () => new GammaLikelihood(new()),
        ["dynamic-newsvendor"] = () => new DynamicNewsvendor(new(), new()),
        ["iron-ore"] = () => new IronOre(new(), new()),
        ["ambulance-bases"] = () => new AmbulanceBases(new(), new()),
        ["message-routing"] = () => new MessageRouting(new(), new()),
    };

    [Params(
        "activity-network", "continuous-inventory", "newsvendor", "gamma-likelihood",
        "dynamic-newsvendor", "iron-ore", "ambulance-bases", "message-routing")]
    public string Problem { get; set; } = "";

    private static double CpuSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    [GlobalSetup]
    public void Setup() => Use(Problems[Problem](), "high");

    /// <summary>
    /// Prints the CPU time of a replication here and in SimOpt, at the start and at random points. The two take short turns, so
    /// that a busy machine slows both alike.
    /// </summary>
    /// <param name="python">A Python that can import SimOpt.</param>
    /// <param name="script">The path of <c>tests/peers/simopt_peer.py</c>.</param>
    internal static void AgainstSimOpt(string python, string script)
    {
        using var simOpt = Process.Start(
            new ProcessStartInfo(python, [script]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        Console.WriteLine("Problem\tSimOpt, µs\tOurs, µs\tRatio\tAt the start\tAt the worst point");
        foreach (var (id, create) in Problems)
        {
            var (problem, random) = (create(), new RandomStream(1));
            var space = problem.Info.Space;
            Point[] points = [space.Start, .. Enumerable.Range(0, RandomPoints).Select(_ => space.Sample(random))];
            Ours(problem, space.Start, WarmUp);
            var count = (int)Math.Ceiling(Turn / Theirs(simOpt, id, space.Start, replications: 100));
            (double Theirs, double Ours)[] turns =
                [.. points.Select(point => (Theirs(simOpt, id, point, count), Ours(problem, point, Turn)))];
            var (theirs, ours) = (turns.Average(turn => turn.Theirs), turns.Average(turn => turn.Ours));
            Console.WriteLine(
                $"{id}\t{1e6 * theirs:F1}\t{1e6 * ours:F3}\t{theirs / ours:F0}"
                + $"\t{turns[0].Theirs / turns[0].Ours:F0}\t{turns.Min(turn => turn.Theirs / turn.Ours):F0}");
        }

        simOpt.StandardInput.Close();
        simOpt.WaitForExit();
    }

    private static double Ours(IProblem problem, Point point, double seconds)
    {
        var (fidelity, start, replication) = (problem.Info.Fidelities[0], CpuSeconds, 0UL);
        while (CpuSeconds - start < seconds)
        {
            for (var batch = 0; batch < 1000; batch++)
            {
                problem.Simulate(point, fidelity, new RandomStreams(replication++));
            }
        }

        return (CpuSeconds - start) / replication;
    }

    private static double Theirs(Process simOpt, string id, Point point, int replications)
    {
        simOpt.StandardInput.WriteLine($"{id},{string.Join(' ', point)},{replications}");
        var reply = simOpt.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException($"SimOpt ended at {id} {point}. See its error above, and use version 1.2.4.");
        return double.Parse(reply.Split(',')[^1], CultureInfo.InvariantCulture) / replications;
    }
}
