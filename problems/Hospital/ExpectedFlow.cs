using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.Hospital;

/// <summary>
/// The deterministic model: the expected number of patients who enter and leave each state on each day. Entry to intensive care
/// follows each day's own mix of risk groups; the exits after it are averaged over the groups.
/// </summary>
internal sealed class ExpectedFlow
{
    private const int Strata = 64;

    private readonly Cohort[] cohorts;
    private readonly double[] cases, groupWeights, infected, admitted, recovering, delay;
    private readonly double[] factors = new double[Strata];

    public ExpectedFlow(District district)
    {
        double[] Series() => new double[district.LastDay + 1];
        (cases, infected, admitted, recovering, delay) = (Series(), Series(), Series(), Series(), Series());
        (Intensive, Ventilated) = (new(district), new(district));
        cohorts = [.. district.Cohorts.Where(cohort => cohort.Day < district.LastDay)];
        groupWeights = new double[district.Groups.Length];
        foreach (var (day, group, count) in cohorts)
        {
            // No one is admitted on the day of infection. Recent cases weigh more, since recent errors do.
            cases[day + 1] += count;
            groupWeights[group] += count * PortableMath.Exp((day - district.LastDay) / (2 * OccupancyError.Memory));
        }
    }

    public ExpectedBeds Intensive { get; }

    public ExpectedBeds Ventilated { get; }

    /// <summary>Fills the flows of the two kinds of bed.</summary>
    public void Run(Pathways pathways)
    {
        for (var stratum = 0; stratum < Strata; stratum++)
        {
            factors[stratum] = pathways.Stay.Quantile((stratum + 0.5) / Strata);
        }

        Intensive.Clear();
        Ventilated.Clear();
        Admit(pathways.Parameters, pathways.Chances);
        Treat(pathways.Parameters, pathways.Chances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Admit(Parameters x, Chances[] chances)
    {
        var toHospital = Delay((1, x.DaysInfectedToHospital));
        Array.Clear(admitted);
        DailyFlow.AddDelayed(admitted, cases, toHospital);
        DailyFlow.AddScaled(Intensive.Admissions, chances[0].DirectToIntensive, admitted);
        DailyFlow.AddScaled(Ventilated.Admissions, chances[0].DirectToVentilation, admitted);

        Array.Clear(infected);
        foreach (var (day, group, count) in cohorts)
        {
            infected[day + 1] += count * chances[group].NormalToIntensive;
        }

        // Those ventilated straight from the ward are the same multiple of these in every group.
        var ventilatedPerIntensive = x.ShareNormalToVentilation / x.ShareNormalToIntensive;
        Array.Clear(admitted);
        DailyFlow.AddDelayed(admitted, infected, toHospital);
        DailyFlow.AddDelayed(Intensive.Admissions, admitted, Delay((1, x.DaysNormalToIntensive)));
        DailyFlow.AddDelayed(Ventilated.Admissions, admitted, Delay((ventilatedPerIntensive, x.DaysNormalToVentilation)));
    }

    private void Treat(Parameters x, Chances[] chances)
    {
        var (worsens, dies, recovers, relapses, heals) = AverageExits(chances);
        var worsening = (worsens, x.DaysIntensiveToVentilation);
        var improving = (1 - worsens - dies, x.DaysIntensiveToAftercare);
        Intensive.Release(Intensive.Admissions, Delay(worsening, (dies, x.DaysIntensiveToDeath), improving));
        DailyFlow.AddDelayed(Ventilated.Admissions, Intensive.Admissions, Delay(worsening));

        var recovery = (recovers, x.DaysVentilationToRecovery);
        Ventilated.Release(Ventilated.Admissions, Delay(recovery, (1 - recovers, x.DaysVentilationToDeath)));
        Array.Clear(recovering);
        DailyFlow.AddDelayed(recovering, Ventilated.Admissions, Delay(recovery));

        var aftercare = (1 - relapses - heals, x.DaysRecoveryToAftercare);
        Intensive.Release(recovering, Delay(aftercare, (relapses, x.DaysRecoveryToDeath), (heals, x.DaysRecoveryToHealthy)));
        DailyFlow.AddScaled(Intensive.Admissions, 1, recovering);
    }

    // Each state's exits are weighted by the patients of each group who reach that state.
    private (double Worsens, double Dies, double Recovers, double Relapses, double Heals) AverageExits(Chances[] chances)
    {
        double intensive = 0, worsen = 0, die = 0, ventilated = 0, recover = 0, relapse = 0, heal = 0;
        for (var group = 0; group < chances.Length; group++)
        {
            ref readonly var chance = ref chances[group];
            var inIntensive = groupWeights[group] * chance.ToIntensive;
            var inVentilation = (groupWeights[group] * chance.ToVentilation) + (inIntensive * chance.IntensiveToVentilation);
            var inRecovery = inVentilation * chance.VentilationToRecovery;
            (intensive, ventilated, recover) = (intensive + inIntensive, ventilated + inVentilation, recover + inRecovery);
            worsen += inIntensive * chance.IntensiveToVentilation;
            die += inIntensive * chance.IntensiveToDeath;
            (relapse, heal) = (relapse + (inRecovery * chance.RecoveryToDeath), heal + (inRecovery * chance.RecoveryToHealthy));
        }

        return (worsen / intensive, die / intensive, recover / ventilated, relapse / recover, heal / recover);
    }

    /// <summary>The chance of leaving after each whole number of days. A stay is shared between its two nearest days.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> Delay(params ReadOnlySpan<(double Chance, double Days)> exits)
    {
        Array.Clear(delay);
        var length = 0;
        foreach (var (chance, days) in exits)
        {
            foreach (var factor in factors)
            {
                var whole = double.ConvertToIntegerNative<int>(days * factor);
                if (whole + 1 < delay.Length)
                {
                    var late = chance / Strata * ((days * factor) - whole);
                    delay[whole] += (chance / Strata) - late;
                    delay[whole + 1] += late;
                    length = Math.Max(length, whole + 2);
                }
            }
        }

        return delay.AsSpan(0, length);
    }
}
