using System.Diagnostics;

namespace Misbehaving;

/// <param name="InSetUp">Whether it waits in its constructor already.</param>
public sealed record GateOptions(bool InSetUp = false);

[Problem("gated", "1.0", "Waits until the study's folder has a file \"open\".")]
public sealed class GatedProblem : IProblem
{
    private readonly string folder;

    public GatedProblem(ProblemContext context, GateOptions options)
    {
        folder = context.Folder;
        if (options.InSetUp)
        {
            Gate.Pass(folder, "SetUp");
        }
    }

    public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)])) { Anchors = new(0.5, 0) };

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        Gate.Pass(folder, nameof(Simulate));
        return point[0];
    }
}

[Optimiser("gated-search", "1.0", "Waits until the study's folder has a file \"open\".")]
public sealed class GatedOptimiser(OptimiserContext context) : IOptimiser
{
    public IReadOnlyList<Request> Ask()
    {
        Gate.Pass(context.Folder, nameof(Ask));
        return [new(context.Space.Sample(context.Random))];
    }

    public void Tell(IReadOnlyList<Observation> observations) { }
}

[Optimiser("litterer", "1.0", "Causes ever longer collections, and writes the time that it took to a file \"seconds\".")]
public sealed class LitteringOptimiser(OptimiserContext context) : IOptimiser
{
    private const int MostLinks = 16_000_000;

    public IReadOnlyList<Request> Ask()
    {
        // A chain is the slowest thing to mark. It grows until one collection is long enough to be mistaken for a suspension.
        var (taken, longest) = (Stopwatch.StartNew(), TimeSpan.Zero);
        object[]? chain = null;
        for (var links = 0; links < MostLinks && longest.TotalSeconds < 1.5;)
        {
            for (var more = links + 1_000_000; more > 0; more--, links++)
            {
                chain = [chain!];
            }

            var began = taken.Elapsed;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
            longest = taken.Elapsed - began;
        }

        GC.KeepAlive(chain);
        File.WriteAllText(Path.Combine(context.Folder, "seconds"), FormattableString.Invariant($"{taken.Elapsed.TotalSeconds}"));
        return [new(context.Space.Start)];
    }

    public void Tell(IReadOnlyList<Observation> observations) { }
}

internal static class Gate
{
    public static void Pass(string folder, string name)
    {
        File.WriteAllText(Path.Combine(folder, $"{name}.ready"), "");
        SpinWait.SpinUntil(() => File.Exists(Path.Combine(folder, "open")));
    }
}
