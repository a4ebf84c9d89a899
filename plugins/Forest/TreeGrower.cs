using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Optimisers.Forest;

/// <summary>
/// Grows regression trees on the logarithms of positive costs. Each node tries one random split of every variable, and takes that
/// of least squared error. A leaf holds the logarithm of its mean cost, since it is the mean that is to be minimised.
/// </summary>
internal sealed class TreeGrower(double[][] rows, double[] costs, bool[] isCategory, int leastLeaf, RandomStream random)
{
    // A random subset parts any two choices half of the time.
    private const int SubsetTries = 20;

    private readonly double[][] columns = [.. isCategory.Select((_, j) => Array.ConvertAll(rows, row => row[j]))];
    private readonly double[] logs = Array.ConvertAll(costs, cost => PortableMath.Log(cost));

    /// <param name="sample">The rows to fit, which may repeat. They are reordered.</param>
    public Node[] Grow(int[] sample)
    {
        List<Node> nodes = [default];
        var open = new Stack<(int At, int From, int To)>([(0, 0, sample.Length)]);
        while (open.TryPop(out var part))
        {
            var members = sample.AsSpan(part.From..part.To);
            if (members.Length < 2 * leastLeaf || BestSplit(members) is not { } split)
            {
                nodes[part.At] = new(0, PortableMath.Log(Sum(costs, members) / members.Length));
                continue;
            }

            var middle = part.From + Partition(split, members);
            nodes[part.At] = split with { Left = nodes.Count };
            open.Push((nodes.Count, part.From, middle));
            open.Push((nodes.Count + 1, middle, part.To));
            nodes.AddRange(default(Node), default(Node));
        }

        return [.. nodes];
    }

    private static double Sum(double[] values, ReadOnlySpan<int> members)
    {
        var sum = 0.0;
        foreach (var i in members)
        {
            sum += values[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Most) Extent(double[] values, ReadOnlySpan<int> members)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var i in members)
        {
            (least, most) = (double.MinNative(least, values[i]), double.MaxNative(most, values[i]));
        }

        return (least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Node? BestSplit(ReadOnlySpan<int> members)
    {
        if (Extent(logs, members) is var (lowest, highest) && lowest == highest)
        {
            return null;
        }

        // The squared error is a constant less the sum, over both sides, of the squared total divided by the count.
        var (best, mostExplained, total) = ((Node?)null, double.NegativeInfinity, Sum(logs, members));
        for (var j = 0; j < columns.Length; j++)
        {
            var (least, most) = Extent(columns[j], members);
            for (var tries = isCategory[j] ? SubsetTries : 1; least < most && tries > 0; tries--)
            {
                var split = isCategory[j] ? new Node(j, 0, random.NextUInt64() | 1) : new(j, random.NextDouble(least, most));
                var (right, sum) = RightOf(split, members);
                var left = members.Length - right;
                if (Math.Min(left, right) >= leastLeaf)
                {
                    var explained = (sum * sum / right) + ((total - sum) * (total - sum) / left);
                    (best, mostExplained) = explained > mostExplained ? (split, explained) : (best, mostExplained);
                    break;
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, double Sum) RightOf(Node split, ReadOnlySpan<int> members)
    {
        var (column, count, sum) = (columns[split.Variable], 0, 0.0);
        foreach (var i in members)
        {
            var side = split.Side(column[i]);
            (count, sum) = (count + side, sum + (side * logs[i]));
        }

        return (count, sum);
    }

    // Moves the members that go left to the front, and counts them.
    private int Partition(Node split, Span<int> members)
    {
        var (column, left) = (columns[split.Variable], 0);
        for (var k = 0; k < members.Length; k++)
        {
            if (split.Side(column[members[k]]) == 0)
            {
                (members[left], members[k]) = (members[k], members[left]);
                left++;
            }
        }

        return left;
    }
}
