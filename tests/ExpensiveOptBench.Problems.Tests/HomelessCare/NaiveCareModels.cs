using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>The chain and the event model, written the slow and obvious way.</summary>
internal static class NaiveCareModels
{
    /// <summary>Integrates the forward equations over 400 states by the Runge-Kutta method.</summary>
    public static double Chain(CareOptions options, Point point)
    {
        var county = new County(options);
        var (plan, days, total) = (county.PlanOf(point.Span), 365 * county.Years, 0.0);
        var p = new double[400];
        p[county.People] = 1;
        for (var day = 1; day <= days; day++)
        {
            var homes = Capacity(plan.Homes, day);
            var beds = Capacity(plan.Beds, day);
            var arrivals = county.ArrivalsPerDay((day + 364) / 365);
            double Leaving(int n) => options.ServiceRate * Math.Min(n, homes);
            double[] Slope(double[] q) => [.. q.Select((here, n) =>
                (n > 0 ? arrivals * q[n - 1] : 0) + (n + 1 < q.Length ? Leaving(n + 1) * q[n + 1] : 0)
                - ((arrivals + Leaving(n)) * here))];

            // For a linear equation the method is the Taylor series to the fourth power, in Horner's form.
            var start = p;
            for (var order = 4; order > 0; order--)
            {
                p = [.. start.Zip(Slope(p), (value, slope) => value + (slope / order))];
            }

            total += p.Select(
                (chance, n) => chance * Penalty(options, Math.Max(0, n - homes - beds), Math.Clamp(n - homes, 0, beds))).Sum();
        }

        return total / days;
    }

    /// <summary>One replication with an event for everything, and a queue that holds each person and closure.</summary>
    public static Outcome People(CareOptions options, Point point, RandomStream random)
    {
        var county = new County(options);
        var plan = county.PlanOf(point.Span);
        var (events, isPerson, yearEnds) = (new PriorityQueue<Action, double>(), new Queue<bool>(), new List<double>());
        int homes = county.Homes, beds = county.Beds, housed = 0, freeBeds = beds, sheltered = 0, ready = 0, outside = 0;
        double now = 0, total = 0;

        double Stay() => random.Triangular(0, options.StayModeDays, options.StayMaxDays);
        void Join(int people) => Enumerable.Range(0, people).ToList().ForEach(_ => { isPerson.Enqueue(true); outside++; });
        void House(double days)
        {
            housed++;
            events.Enqueue(() => { housed--; Join(random.NextDouble() < options.Reentry ? 1 : 0); }, now + days);
        }

        void Settle()
        {
            for (; housed < homes && ready > 0; ready--, sheltered--, freeBeds++)
            {
                House(Stay());
            }

            for (; freeBeds > 0 && isPerson.TryDequeue(out var person); freeBeds--)
            {
                if (person)
                {
                    (outside, sheltered) = (outside - 1, sheltered + 1);
                    events.Enqueue(() => ready++, now + random.Exponential(options.ShelterDays));
                }
            }
        }

        while (housed < homes)
        {
            var soFar = Stay();
            House(Enumerable.InfiniteSequence(0, 0).Select(_ => Stay()).First(whole => whole > soFar) - soFar);
        }

        Join(county.People - housed);
        for (var day = 1; day <= 3650; day++)
        {
            (now, homes) = (day - 1, Capacity(plan.Homes, day));
            for (; beds > Capacity(plan.Beds, day); beds--)
            {
                isPerson.Enqueue(false);
            }

            (freeBeds, beds) = (freeBeds + Capacity(plan.Beds, day) - beds, Capacity(plan.Beds, day));
            for (var time = now; (time += random.Exponential(1 / county.ArrivalsPerDay((day + 364) / 365))) < day;)
            {
                events.Enqueue(() => Join(1), time);
            }

            for (Settle(); events.TryPeek(out _, out now) && now < day; Settle())
            {
                events.Dequeue()();
            }

            total += Penalty(options, outside, sheltered);
            if (day % 365 == 0)
            {
                yearEnds.Add(outside);
            }
        }

        return new(total / 3650, [.. yearEnds]);
    }

    private static double Penalty(CareOptions options, double unsheltered, double sheltered) =>
        (unsheltered * unsheltered) + (options.ShelterWeight * sheltered * sheltered);

    private static int Capacity(double[] yearly, int day) =>
        (int)Math.Floor(double.Lerp(yearly[day / 365], yearly[(day + 364) / 365], day % 365 / 365.0) + 1e-9);
}
