using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>
/// The stochastic model. Beds are unlimited, so each patient is followed alone, and only the few who reach intensive care
/// matter. Candidates are thinned at a rate that no point exceeds, and each takes the same number of draws: two points
/// simulated on the same streams therefore meet the same patients.
/// </summary>
internal sealed class PatientFlow
{
    private static readonly double MeanGap = -1 / PortableMath.Log(1 - Chances.GreatestEntry);

    private readonly Cohort[] cohorts;
    private readonly int[] cohortOfCase;

    public PatientFlow(District district)
    {
        cohorts = district.Cohorts;
        cohortOfCase = [.. cohorts.SelectMany((cohort, index) => Enumerable.Repeat(index, cohort.Cases))];
        (Intensive, Ventilated) = (new(district.FirstDay, district.LastDay), new(district.FirstDay, district.LastDay));
    }

    public BedLog Intensive { get; }

    public BedLog Ventilated { get; }

    /// <summary>Fills the two logs with one simulation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Pathways pathways, RandomStream candidates, RandomStream fates)
    {
        Intensive.Clear();
        Ventilated.Clear();
        var meanGap = MeanGap;
        for (var index = -1; (index += 1 + (int)candidates.Exponential(meanGap)) < cohortOfCase.Length;)
        {
            var cohort = cohorts[cohortOfCase[index]];
            Follow(cohort.Day, pathways, in pathways.Chances[cohort.Group], new Fate(fates));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int day, Pathways pathways, in Chances chances, Fate fate)
    {
        var route = fate.Entry.Exit * Chances.GreatestEntry;
        if (route >= chances.ToIntensive + chances.ToVentilation)
        {
            return;
        }

        var (x, stay) = (pathways.Parameters, pathways.Stay);
        var time = day + 1 + (x.DaysInfectedToHospital * stay.Quantile(fate.Entry.Stay));
        var onWard = stay.Quantile(fate.Normal.Stay);
        if (route < chances.ToVentilation)
        {
            time += route < chances.DirectToVentilation ? 0 : x.DaysNormalToVentilation * onWard;
        }
        else
        {
            time += route < chances.ToVentilation + chances.DirectToIntensive ? 0 : x.DaysNormalToIntensive * onWard;
            var worsens = fate.Intensive.Exit < chances.IntensiveToVentilation;
            var days = worsens ? x.DaysIntensiveToVentilation
                : 1 - fate.Intensive.Exit < chances.IntensiveToDeath ? x.DaysIntensiveToDeath
                : x.DaysIntensiveToAftercare;
            time = Intensive.Occupy(time, days * stay.Quantile(fate.Intensive.Stay));
            if (!worsens)
            {
                return;
            }
        }

        Ventilate(time, pathways, in chances, fate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Ventilate(double time, Pathways pathways, in Chances chances, Fate fate)
    {
        var (x, stay) = (pathways.Parameters, pathways.Stay);
        var recovers = fate.Ventilation.Exit < chances.VentilationToRecovery;
        var days = recovers ? x.DaysVentilationToRecovery : x.DaysVentilationToDeath;
        time = Ventilated.Occupy(time, days * stay.Quantile(fate.Ventilation.Stay));
        if (recovers)
        {
            days = fate.Recovery.Exit < chances.RecoveryToHealthy ? x.DaysRecoveryToHealthy
                : 1 - fate.Recovery.Exit < chances.RecoveryToDeath ? x.DaysRecoveryToDeath
                : x.DaysRecoveryToAftercare;
            Intensive.Occupy(time, days * stay.Quantile(fate.Recovery.Stay));
        }
    }

    /// <summary>Two uniform numbers, for leaving one state, made of the halves of one draw.</summary>
    private readonly struct Luck(ulong bits)
    {
        public double Exit => (uint)bits * (1.0 / (1L << 32));

        public double Stay => (uint)(bits >> 32) * (1.0 / (1L << 32));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Fate(RandomStream random)
    {
        public readonly Luck Entry = new(random.NextUInt64());
        public readonly Luck Normal = new(random.NextUInt64());
        public readonly Luck Intensive = new(random.NextUInt64());
        public readonly Luck Ventilation = new(random.NextUInt64());
        public readonly Luck Recovery = new(random.NextUInt64());
    }
}
