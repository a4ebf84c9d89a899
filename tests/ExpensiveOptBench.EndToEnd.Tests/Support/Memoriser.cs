using ExpensiveOptBench.Contracts;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>An entrant that does not search. A copy of this assembly serves as its plug-in.</summary>
[Optimiser("memoriser", "1.0", "Knows the published minimiser of Hartmann's function by heart.")]
internal sealed class Memoriser(OptimiserContext context) : IOptimiser
{
    private static readonly double[] Optimum = [0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573];

    public static string CopyTo(string folder)
    {
        var source = typeof(Memoriser).Assembly.Location;
        return new FileInfo(source).CopyTo(
            Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(source))).FullName;
    }

    public IReadOnlyList<Request> Ask() => [new(Recommend())];

    public void Tell(IReadOnlyList<Observation> observations)
    {
    }

    public Point Recommend() => Point.Of(Optimum.AsSpan(0, context.Task.Space.Dimension));
}
