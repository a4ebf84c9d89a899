using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>The logs of a normal kernel's greatest density and of its mass on the unit range.</summary>
internal readonly record struct KernelLogs(double Width, double Peak, double Mass);

/// <summary>Normal kernels on a number's unit range, each as wide as the larger gap to its neighbours.</summary>
internal sealed class GaussianKernels(TrialHistory history, int index, TpeForm form) : IKernels
{
    // So many deviations out, a kernel has no mass worth computing.
    private const double Reach = 6;

    // Over a cell this narrow, the midpoint rule gives even the narrowest kernel's mass to within half a percent.
    private const double NarrowCell = 0.003;

    private readonly Variable variable = history.Space.Variables[index];
    private readonly Dictionary<double, double[]> cells = [];
    private double[] centres = [], precisions = [], logPeaks = [];
    private int[] order = [];
    private int count;
    private KernelLogs prior;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(PastTrial[] trials, Span<double> logMasses)
    {
        PlaceCentres(trials);
        cells.Clear();
        var narrowest = form.Narrowest(trials.Length);
        for (var rank = 0; rank < count; rank++)
        {
            var k = order[rank];
            var centre = centres[k];
            var (left, right) = (order[Math.Max(rank - 1, 0)], order[Math.Min(rank + 1, count - 1)]);
            var gap = Math.Max(centre - centres[left], centres[right] - centre);
            var width = k == count - 1 ? 1 : count == 2 ? 0.5 : Math.Max(gap, narrowest);
            ref var logs = ref k < trials.Length ? ref trials[k].Kernels[index] : ref prior;
            if (logs.Width != width)
            {
                logs = new(width, Normal.LogPdf(0) - PortableMath.Log(width), LogMass(-centre / width, (1 - centre) / width));
            }

            (precisions[k], logPeaks[k]) = (1 / width, logs.Peak);
            logMasses[k] += logs.Mass;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(int component, RandomStream random)
    {
        double unit;
        do
        {
            unit = centres[component] + (random.NextNormal() / precisions[component]);
        }
        while (unit is < 0 or > 1);
        return variable.FromUnit(unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLogDensities(double value, Span<double> sums)
    {
        if (!variable.IsDiscrete)
        {
            AddAt(variable.ToUnit(value), 0, sums);
            return;
        }

        var (from, to) = (variable.ToUnit(value - 0.5), variable.ToUnit(value + 0.5));
        if (to - from < NarrowCell)
        {
            AddAt((from + to) / 2, PortableMath.Log(Math.Max(to - from, 1e-300)), sums);
            return;
        }

        if (!cells.TryGetValue(value, out var logMasses))
        {
            cells[value] = logMasses = CellMasses(from, to);
        }

        Vectors.Axpy(1, logMasses, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LogMass(double from, double to)
    {
        (from, to) = from + to > 0 ? (-to, -from) : (from, to);
        return to switch
        {
            < -Reach => double.NegativeInfinity,
            > Reach => 0,
            _ => PortableMath.Log(Normal.Cdf(to) - (from < -Reach - 2 ? 0 : Normal.Cdf(from))),
        };
    }

    // Also lists the components, the prior among them, from left to right.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceCentres(PastTrial[] trials)
    {
        count = trials.Length + 1;
        if (centres.Length < count)
        {
            var room = 2 * count;
            (centres, precisions, logPeaks, order) = (new double[room], new double[room], new double[room], new int[room]);
        }

        var (rank, left) = (0, 0);
        foreach (var trial in CollectionsMarshal.AsSpan(history.InOrderOf(index)))
        {
            if (trial.Set == trials)
            {
                var isLeft = (centres[trial.Place] = trial.Unit[index]) < 0.5;
                order[isLeft ? rank : rank + 1] = trial.Place;
                (rank, left) = (rank + 1, isLeft ? left + 1 : left);
            }
        }

        (centres[count - 1], order[left]) = (0.5, count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAt(double unit, double offset, Span<double> sums)
    {
        var k = 0;
        for (; k <= count - Vector<double>.Count; k += Vector<double>.Count)
        {
            var z = (new Vector<double>(centres, k) - new Vector<double>(unit)) * new Vector<double>(precisions, k);
            var term = new Vector<double>(logPeaks, k) + new Vector<double>(offset) - (z * z * 0.5);
            (new Vector<double>(sums[k..]) + term).CopyTo(sums[k..]);
        }

        for (; k < count; k++)
        {
            var z = (centres[k] - unit) * precisions[k];
            sums[k] += logPeaks[k] + offset - (z * z * 0.5);
        }
    }

    // Trials share whole values, and then mostly widths too, so from left to right a mass is often the previous one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] CellMasses(double from, double to)
    {
        var logMasses = new double[count];
        var previous = -1;
        foreach (var k in order.AsSpan(0, count))
        {
            logMasses[k] = previous >= 0 && centres[k] == centres[previous] && precisions[k] == precisions[previous]
                ? logMasses[previous]
                : LogMass((from - centres[k]) * precisions[k], (to - centres[k]) * precisions[k]);
            previous = k;
        }

        return logMasses;
    }
}
