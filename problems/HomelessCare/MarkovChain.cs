using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The expected counts of the M(t)/M/h(t) queue in section 3.2 of Burgess (2024). While every home is all but surely taken, the
/// number of people is the starting number plus a difference of Poisson counts. From the first day on which a home might stand
/// empty, the whole distribution is carried forward.
/// </summary>
internal sealed class MarkovChain(County county)
{
    private readonly StateDistribution states = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Plan plan, Scenario scenario, CostSum tally)
    {
        var (serviceRate, growth, crowded) = (county.Options.ServiceRate / scenario.Stays, default(Skellam), true);
        for (var year = 1; year <= plan.Years; year++)
        {
            var (arrivals, totals) = (county.ArrivalsPerDay(year) * scenario.Arrivals, default(YearTotals));
            for (var day = 1; day <= Plan.DaysPerYear; day++)
            {
                var (homes, beds) = plan.WholeOn(year, day);
                var next = new Skellam(growth.Arrivals + arrivals, growth.Departures + (serviceRate * homes));
                if (crowded && county.People + Math.Min(growth.Mean, next.Mean) - SafeMargin(next) < homes)
                {
                    states.Start(county.People, growth);
                    crowded = false;
                }

                growth = next;
                totals.Add(crowded
                    ? Crowded(growth, county.People - homes, beds)
                    : states.Advance(arrivals, serviceRate, homes, beds));
            }

            tally.Add(year, totals);
        }
    }

    // With this margin a home is empty about one day in a million, which moves the objective by less than a part in ten million.
    private static double SafeMargin(Skellam growth) => (4.75 * Math.Sqrt(growth.Variance)) + 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static YearTotals Crowded(Skellam growth, int queueWithoutGrowth, int beds)
    {
        var queue = queueWithoutGrowth + growth.Mean;
        var excess = queue - beds;
        var (unsheltered, squared) = excess > growth.Reach ? (excess, (excess * excess) + growth.Variance)
            : excess < -growth.Reach ? (0, 0)
            : growth.Excess(beds - queueWithoutGrowth);

        // The queue is sheltered plus unsheltered, and whenever anyone is unsheltered, sheltered equals beds.
        return new(squared, (queue * queue) + growth.Variance - squared - (2.0 * beds * unsheltered), unsheltered);
    }
}
