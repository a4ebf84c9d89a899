using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>The expected daily admissions to one kind of bed and releases from it, and the error that they imply.</summary>
internal sealed class ExpectedBeds(District district)
{
    private const int Reach = 4, StepsPerSd = 32;

    // A note counts the patient just admitted, which lifts it by up to half a bed; and the mean of a root is below the root of a
    // mean, which a smaller variance makes up for. Both values are fitted to the stochastic model.
    private const double MedianLift = 0.3, VarianceShare = 0.75;

    // E[max(z + Z, 0)^2] for a standard normal Z, for z from -Reach to Reach.
    private static readonly double[] SquaredExcessTable = [.. Enumerable.Range(-Reach * StepsPerSd, (2 * Reach * StepsPerSd) + 2)
        .Select(step => (double)step / StepsPerSd)
        .Select(z => ((1 + (z * z)) * NormalCdf(z)) + (z * PortableMath.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI)))];

    private readonly double[] releases = new double[district.LastDay + 1], sameDayStays = new double[district.LastDay + 1];

    public double[] Admissions { get; } = new double[district.LastDay + 1];

    public void Clear()
    {
        Array.Clear(Admissions);
        Array.Clear(releases);
        Array.Clear(sameDayStays);
    }

    /// <summary>Adds the releases of patients who stay j days with the chance <c>delay[j]</c>.</summary>
    public void Release(ReadOnlySpan<double> admissions, ReadOnlySpan<double> delay)
    {
        DailyFlow.AddDelayed(releases, admissions, delay);
        DailyFlow.AddScaled(sameDayStays, delay.IsEmpty ? 0 : delay[0], admissions);
    }

    /// <summary>
    /// The error measure, with each day's squared error replaced by its expectation. Independent patients make the occupancy and
    /// the day's events Poisson, so the flows also give its spread, and the chance of a day with no event, which predicts 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Error(OccupancyError measure)
    {
        const double Shortfall = OccupancyError.ShortfallFactor * OccupancyError.ShortfallFactor;
        double sum = 0, occupied = 0;
        var (first, last) = (district.FirstDay, district.LastDay);
        for (var day = 0; day <= last; occupied += Admissions[day] - releases[day], day++)
        {
            if (day >= first)
            {
                var (quiet, mean, sd) = Prediction(day, occupied, day == first || day == last ? 0.5 : 1);
                var observed = measure.Observed[day - first];
                var noted = SquaredExcess(mean - observed - OccupancyError.Allowance, sd)
                    + (Shortfall * SquaredExcess(observed - mean, sd));
                sum += measure.Weights[day - first] * ((quiet * Shortfall * observed * observed) + ((1 - quiet) * noted));
            }
        }

        return Math.Sqrt(sum);
    }

    // Half the square of a standard normal variate is a gamma variate of shape 1 / 2.
    private static double NormalCdf(double z) => (1 + Math.CopySign(PortableDistributions.GammaCdf(0.5, z * z / 2), z)) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaredExcess(double mean, double sd)
    {
        var position = ((mean / sd) + Reach) * StepsPerSd;
        if (position is <= 0 or >= 2 * Reach * StepsPerSd)
        {
            return position <= 0 ? 0 : (mean * mean) + (sd * sd);
        }

        var step = double.ConvertToIntegerNative<int>(position);
        return sd * sd * PortableMath.Lerp(SquaredExcessTable[step], SquaredExcessTable[step + 1], position - step);
    }

    /// <summary>The chance of no event in this share of a day, and else the mean and spread of the median note.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Quiet, double Mean, double Sd) Prediction(int day, double occupiedBefore, double share)
    {
        var occupied = Math.Max(0, occupiedBefore + ((Admissions[day] - releases[day]) / 2));
        var moving = share * (Admissions[day] + releases[day] - sameDayStays[day]);
        return (PortableMath.Exp(-moving), occupied + MedianLift, Math.Sqrt((VarianceShare * occupied) + 0.25));
    }
}
