using System.Runtime.InteropServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Lattice;

/// <summary>
/// What gradient estimates have shown of the nodes that they keep returning to. On a coarse lattice a falling gain may take the
/// whole budget to cross half a level, long after the neighbour has proved better.
/// </summary>
internal sealed class NodeEvidence
{
    private const int LeastVisits = 3;
    private const double StandardErrors = 3;

    // An iterate that passes this many nodes is not stuck among a few.
    private const int MostNodes = 10_000;

    private readonly Dictionary<Point, RunningMoments> nodes = [];
    private readonly List<Point> familiar = [];
    private (Point Node, RunningMoments Values)? best;
    private bool hasRepeats, hasNoise;

    public void Add(IEnumerable<(Point Node, double Value)> visits)
    {
        if (nodes.Count > MostNodes)
        {
            nodes.Clear();
            best = null;
        }

        familiar.Clear();
        foreach (var (node, value) in visits.Where(visit => double.IsFinite(visit.Value)))
        {
            var values = CollectionsMarshal.GetValueRefOrAddDefault(nodes, node, out _) ??= new();
            values.Add(value);
            (hasRepeats, hasNoise) = (hasRepeats || values.Count > 1, hasNoise || values.StandardDeviation > 0);
            best = best is null || value < best.Value.Values.Mean ? (node, values) : best;
            if (values.Count >= LeastVisits)
            {
                familiar.Add(node);
            }
        }
    }

    /// <summary>The iterate's node, unless one of the last estimate has proved better than it.</summary>
    /// <remarks>A simulator may be without noise and not say so. While every repeat has agreed, the best node is known.</remarks>
    public Point Prefer(Point iterate) =>
        hasRepeats && !hasNoise && best is not null ? best.Value.Node
        : nodes.GetValueOrDefault(iterate) is { Count: >= LeastVisits } own
            ? familiar.Where(node => IsBelow(nodes[node], own)).MinBy(node => nodes[node].Mean) ?? iterate
            : iterate;

    private static bool IsBelow(RunningMoments one, RunningMoments other) =>
        other.Mean - one.Mean > StandardErrors * PortableMath.Hypot(one.StandardError, other.StandardError);
}
