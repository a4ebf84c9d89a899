using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>Equation 5 of Burgess (2024), with no queue below zero: an empty home or bed holds no one.</summary>
internal static class FluidModel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(County county, Plan plan, Scenario scenario, CostSum tally)
    {
        var (people, serviceRate) = ((double)county.People, county.Options.ServiceRate / scenario.Stays);
        for (var year = 1; year <= plan.Years; year++)
        {
            var homes = plan.Homes[year - 1];
            var beds = plan.Beds[year - 1];
            var arrivals = county.ArrivalsPerDay(year) * scenario.Arrivals;
            var (built, opened) = ((plan.Homes[year] - homes) / Plan.DaysPerYear, (plan.Beds[year] - beds) / Plan.DaysPerYear);
            var totals = default(YearTotals);
            for (var day = 1; day <= Plan.DaysPerYear; day++)
            {
                (homes, beds) = (homes + built, beds + opened);
                people += arrivals - (serviceRate * (people < homes ? people : homes));
                var queue = double.MaxNative(people - homes, 0);
                var sheltered = double.MinNative(queue, beds);
                totals.Count(queue - sheltered, sheltered);
            }

            tally.Add(year, totals);
        }
    }
}
