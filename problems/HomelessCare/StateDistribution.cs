using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The distribution of the number of people, over the states that hold its probability, moved by uniformisation.
/// </summary>
internal sealed class StateDistribution
{
    private const double Negligible = 1e-12;

    // A longer step would let exp(-jumps) underflow.
    private const double MostJumpsPerStep = 200;

    private readonly List<double> jumpChances = [];
    private double[] chances = [], term = [], nextTerm = [], down = [];

    // Entry i of chances belongs to origin + i people, and only entries from first to last count.
    private int origin, first, last;

    public void Start(int people, Skellam growth)
    {
        (origin, first, last) = (people + growth.Least, 0, growth.Greatest - growth.Least);
        Reserve(last + 1);
        for (var i = 0; i <= last; i++)
        {
            chances[i] = growth.Around(growth.Least + i).At;
        }

        Trim();
    }

    /// <summary>Moves on one day, and returns the expected counts at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public YearTotals Advance(double arrivals, double serviceRate, int homes, int beds)
    {
        var rate = arrivals + (serviceRate * homes);
        var steps = (int)Math.Ceiling(rate / MostJumpsPerStep);
        for (var step = 0; step < steps; step++)
        {
            Step(rate / steps, arrivals / rate, serviceRate / rate, homes);
        }

        double squaredUnsheltered = 0, squaredSheltered = 0, unsheltered = 0;
        for (var i = Math.Max(first, homes - origin); i <= last; i++)
        {
            var queue = origin + i - homes;
            double inside = Math.Min(queue, beds), outside = queue - inside;
            unsheltered += chances[i] * outside;
            squaredUnsheltered += chances[i] * outside * outside;
            squaredSheltered += chances[i] * inside * inside;
        }

        return new(squaredUnsheltered, squaredSheltered, unsheltered);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(double meanJumps, double up, double downPerHome, int homes)
    {
        SetJumpChances(meanJumps);
        var (margin, held) = (jumpChances.Count, last - first + 1);
        var length = held + (2 * margin) + Vector<double>.Count;
        Reserve(length);
        Array.Clear(term, 0, length);
        Array.Clear(nextTerm, 0, length);
        Array.Copy(chances, first, term, margin, held);
        origin += first - margin;
        for (var i = 0; i < length; i++)
        {
            down[i] = downPerHome * Math.Clamp(origin + i, 0, homes);
            chances[i] = jumpChances[0] * term[i];
        }

        (first, last) = (margin, margin + held - 1);
        for (var jumps = 1; jumps < jumpChances.Count; jumps++)
        {
            (first, last) = (first - 1, last + 1);
            Jump(up, jumpChances[jumps]);
        }

        Trim();
    }

    // Element by element, so that the width of the vectors changes no bit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(double up, double weight)
    {
        var (from, to, falls, sum) = (term, nextTerm, down, chances);
        Vector<double> rise = new(up), level = new(1 - up), share = new(weight);
        for (int i = first, end = last; i <= end; i += Vector<double>.Count)
        {
            var moved = (rise * new Vector<double>(from, i - 1))
                + ((level - new Vector<double>(falls, i)) * new Vector<double>(from, i))
                + (new Vector<double>(falls, i + 1) * new Vector<double>(from, i + 1));
            moved.CopyTo(to, i);
            (new Vector<double>(sum, i) + (share * moved)).CopyTo(sum, i);
        }

        (term, nextTerm) = (to, from);
    }

    private void SetJumpChances(double mean)
    {
        jumpChances.Clear();
        var chance = PortableMath.Exp(-mean);
        for (; chance > Negligible || jumpChances.Count < mean; chance *= mean / jumpChances.Count)
        {
            jumpChances.Add(chance);
        }
    }

    private void Trim()
    {
        while (first < last && (chances[first] < Negligible || origin + first < 0))
        {
            first++;
        }

        while (first < last && chances[last] < Negligible)
        {
            last--;
        }
    }

    private void Reserve(int length)
    {
        if (chances.Length < length)
        {
            Array.Resize(ref chances, 2 * length);
            (term, nextTerm, down) = (new double[2 * length], new double[2 * length], new double[2 * length]);
        }
    }
}
