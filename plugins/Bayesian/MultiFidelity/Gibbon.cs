using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Bayesian;

internal sealed record GibbonOptions : MultiFidelityOptions
{
    [Description("The most evaluations chosen together, before any of them is seen.")]
    [Range(1, 10)]
    public int BatchSize { get; init; } = 1;
}

/// <summary>General-purpose information-based Bayesian optimisation (Moss, Leslie, González and Rayson 2021).</summary>
[Optimiser("gibbon", "1.1", "GIBBON: information about the least value per unit of cost, at any fidelity and in batches.",
    UsesHistory = true)]
internal sealed class Gibbon(OptimiserContext context, GibbonOptions options) : MultiFidelitySearch(context, options)
{
    private const int Minima = 10;

    /// <summary>A lower bound on what one observation tells of the least value.</summary>
    /// <param name="gap">How many standard deviations the top level's mean lies above that value.</param>
    /// <param name="squaredCorrelation">Between the noisy observation and the top level.</param>
    public static double Information(double gap, double squaredCorrelation)
    {
        var ratio = Normal.InverseMillsRatio(gap);
        var explained = squaredCorrelation * Math.Clamp(ratio * (gap + ratio), 0, 1 - 1e-12);
        return explained < 1e-8 ? explained / 2 : -PortableMath.Log(1 - explained) / 2;
    }

    /// <summary>
    /// Draws of the least value, from a Gumbel distribution that has the quartiles of the least of independent normals.
    /// </summary>
    public static double[] SampleMinima(Prediction[] landscape, int count, RandomStream random)
    {
        var spread = Exceeded(landscape, 0.25) - Exceeded(landscape, 0.75);
        var scale = spread / (PortableMath.Log(PortableMath.Log(4)) - PortableMath.Log(PortableMath.Log(4.0 / 3)));
        var location = Exceeded(landscape, 0.5) - (scale * PortableMath.Log(PortableMath.Log(2)));
        return [.. Enumerable.Range(0, count)
            .Select(_ => location + (scale * PortableMath.Log(-PortableMath.Log(random.NextDouble()))))];
    }

    protected override IEnumerable<Probe> Choose(Situation situation)
    {
        var minima = SampleMinima(situation.Landscape(), Minima, Random);
        var open = situation.Probes.ConvertAll(probe => (Probe: probe, Information: Information(probe, minima)));
        var batch = new Batch(situation.Process);
        while (batch.Members.Count < options.BatchSize && open.Count > 0)
        {
            var (best, gain) = open
                .Select(entry => (entry.Probe, Gain: entry.Information + batch.Repulsion(entry.Probe.Here)))
                .MaxBy(entry => entry.Gain / Math.Max((double)entry.Probe.Fidelity.Cost, 1e-9));

            // Divided by cost, negative gains would favour the dearest level.
            if (batch.Members.Count > 0 && !(gain > 0))
            {
                break;
            }

            batch.Add(best);
            open.RemoveAll(entry => ReferenceEquals(entry.Probe, best));
        }

        return batch.Members;
    }

    private static double Information(Probe probe, double[] minima)
    {
        var (here, top) = (probe.Here, probe.Top);
        var squaredCorrelation = Math.Min(probe.Covariance / top.Variance * probe.Covariance / (here.Variance + here.Noise), 1);
        return minima.Average(least => Information((top.Mean - least) / Math.Sqrt(top.Variance), squaredCorrelation));
    }

    // The level that all the values exceed with a given probability, by bisection.
    private static double Exceeded(Prediction[] landscape, double probability)
    {
        var low = landscape.Min(at => at.Mean - (6 * at.StandardDeviation));
        var high = landscape.Min(at => at.Mean + (2 * at.StandardDeviation));
        for (var step = 0; step < 20; step++)
        {
            var (middle, logChance) = ((low + high) / 2, 0.0);
            foreach (var (mean, deviation) in landscape)
            {
                logChance += mean - middle > 6 * deviation ? 0 : Normal.LogCdf((mean - middle) / deviation);
            }

            (low, high) = logChance > PortableMath.Log(probability) ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private sealed class Batch(JointProcess process)
    {
        private readonly Cholesky covariance = new();

        public List<Probe> Members { get; } = [];

        public void Add(Probe probe)
        {
            covariance.Append([.. Covariances(probe.Here), probe.Here.Variance + probe.Here.Noise]);
            Members.Add(probe);
        }

        // The change in half the log determinant of the batch's correlations, damped as the batch grows.
        public double Repulsion(Belief newcomer)
        {
            var shared = Covariances(newcomer);
            covariance.SolveLower(shared);
            var unexplained = Math.Max(1 - (Vectors.Dot(shared, shared) / (newcomer.Variance + newcomer.Noise)), 1e-12);
            return Members.Count == 0 ? 0 : PortableMath.Log(unexplained) / (2 * Members.Count * Members.Count);
        }

        private double[] Covariances(Belief belief) => [.. Members.Select(member => process.Covariance(member.Here, belief))];
    }
}
