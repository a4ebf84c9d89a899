using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>The challenge's error for one kind of bed: a root mean square that favours recent days and spare beds.</summary>
internal sealed class OccupancyError
{
    /// <summary>The days in which a weight falls by the factor e.</summary>
    public const double Memory = 14;

    /// <summary>The beds by which a prediction may be too high for free.</summary>
    public const double Allowance = 1;

    /// <summary>The factor on a shortfall.</summary>
    public const double ShortfallFactor = 1.5;

    private readonly double[] observed, weights;

    public OccupancyError(District district, Func<BedCount, double> beds)
    {
        // A day that the file leaves out keeps the weight 0.
        observed = new double[district.LastDay - district.FirstDay + 1];
        weights = new double[observed.Length];
        double Weight(BedCount count) => PortableMath.Exp((count.Day - district.LastDay) / Memory);
        var total = district.Beds.Sum(Weight);
        foreach (var count in district.Beds)
        {
            observed[count.Day - district.FirstDay] = beds(count);
            weights[count.Day - district.FirstDay] = Weight(count) / total;
        }
    }

    public ReadOnlySpan<double> Observed => observed;

    public ReadOnlySpan<double> Weights => weights;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(ReadOnlySpan<double> predictions)
    {
        var sum = 0.0;
        for (var day = 0; day < observed.Length; day++)
        {
            var error = predictions[day] - observed[day];
            error -= Allowance * (error > 0 ? 1 : 0);
            error *= 1 + ((ShortfallFactor - 1) * (error < 0 ? 1 : 0));
            sum += weights[day] * error * error;
        }

        return Math.Sqrt(sum);
    }
}
