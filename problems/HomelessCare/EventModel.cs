using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Problems.HomelessCare;

/// <summary>
/// The discrete-event model in section 3.3 of Burgess (2024): a queue for shelter, then a wait in that bed for a home. People are
/// alike and every queue is first come first served, so counts stand for the queues.
/// </summary>
internal sealed class EventModel(County county)
{
    private readonly DayCalendar departures = new(county.Years * Plan.DaysPerYear);
    private readonly DayCalendar readiness = new(county.Years * Plan.DaysPerYear);
    private readonly EventCalendar<Happening> today = new();
    private readonly double reentry = county.Options.Reentry;

    // A closure's place in the queue for shelter, as the number of people who had joined it before.
    private readonly Queue<long> closures = new();
    private long nextClosure;

    private Sources random;
    private long joined, admitted;
    private int homes, beds, freeHomes, freeBeds, sheltered, ready;

    private enum Happening
    {
        Arrival,
        Readiness,
        Departure,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Plan plan, RandomStreams streams, CostSum tally)
    {
        var scenario = Scenario.Draw(county.Options, streams["inputs"]);
        Start(scenario, streams);
        var arrivals = Arrivals(1);
        for (int year = 1, day = 0; year <= plan.Years; year++)
        {
            arrivals = year == county.Options.BuildYears + 1 ? Arrivals(year) : arrivals;
            var totals = default(YearTotals);
            for (var dayOfYear = 1; dayOfYear <= Plan.DaysPerYear; dayOfYear++, day++)
            {
                if (plan.WholeOn(year, dayOfYear) is var (newHomes, newBeds) && (newHomes != homes || newBeds != beds))
                {
                    SetCapacity(day, newHomes, newBeds);
                }

                RunDay(day, arrivals.Sample(random.Arrivals));
                totals.Count(joined - admitted, sheltered);
            }

            tally.Add(year, totals);
        }

        DiscreteDistribution Arrivals(int year) => DiscreteDistribution.Poisson(county.ArrivalsPerDay(year) * scenario.Arrivals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(Scenario scenario, RandomStreams streams)
    {
        random = new(streams, new(county.Options, scenario.Stays), county.Options.ShelterDays);
        departures.Clear();
        readiness.Clear();
        closures.Clear();
        var residents = Math.Min(county.People, county.Homes);
        (joined, admitted, nextClosure) = (county.People - residents, 0, long.MaxValue);
        (homes, beds, freeHomes, freeBeds, sheltered, ready) = (residents, 0, 0, 0, 0, 0);
        for (var resident = 0; resident < residents; resident++)
        {
            departures.Add(random.RemainingStays.Next());
        }

        SetCapacity(0, county.Homes, county.Beds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetCapacity(double now, int newHomes, int newBeds)
    {
        for (; beds > newBeds; beds--)
        {
            closures.Enqueue(joined);
            nextClosure = closures.Peek();
        }

        (freeHomes, freeBeds) = (freeHomes + newHomes - homes, freeBeds + newBeds - beds);
        (homes, beds) = (newHomes, newBeds);
        Allocate(now);
    }

    // While every home and bed that falls vacant is sure of a taker who is already waiting, the order of a day's events makes no
    // difference, and they need not be sorted. That is so on nearly every day in an overloaded county.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunDay(int day, int arrivals)
    {
        while (freeHomes == 0 && freeBeds == 0
            && departures.CountOn(day) is var leaving && leaving <= ready && leaving <= joined - admitted)
        {
            if (leaving == 0)
            {
                (joined, ready) = (joined + arrivals, ready + readiness.CountOn(day));
                return;
            }

            if (admitted + leaving <= nextClosure)
            {
                MoveUp(day, leaving);
                continue;
            }

            foreach (var time in departures.Take(day))
            {
                Depart();
                Allocate(time);
            }
        }

        RunInOrder(day, arrivals);
    }

    /// <summary>While no bed closes, each departure moves one person from shelter to a home, and one into shelter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveUp(int day, int leaving)
    {
        var returning = 0;
        foreach (var time in departures.Take(day))
        {
            returning += random.Reentries.NextDouble() < reentry ? 1 : 0;
            departures.Add(time + random.Stays.Next());
            readiness.Add(time + random.ShelterTimes.Next());
        }

        (joined, admitted, ready) = (joined + returning, admitted + leaving, ready - leaving);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunInOrder(int day, int arrivals)
    {
        for (var arrival = 0; arrival < arrivals; arrival++)
        {
            today.Schedule(day + random.ArrivalTimes.NextDouble(), Happening.Arrival);
        }

        for (Collect(day); today.TryNext(out var now, out var happening); Collect(day))
        {
            switch (happening)
            {
                case Happening.Arrival:
                    joined++;
                    break;
                case Happening.Readiness:
                    ready++;
                    break;
                default:
                    Depart();
                    break;
            }

            Allocate(now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Collect(int day)
    {
        foreach (var time in departures.Take(day))
        {
            today.Schedule(time, Happening.Departure);
        }

        foreach (var time in readiness.Take(day))
        {
            today.Schedule(time, Happening.Readiness);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Depart()
    {
        freeHomes++;
        joined += random.Reentries.NextDouble() < reentry ? 1 : 0;
    }

    /// <summary>Gives free homes to those who are ready, and then free beds to the head of the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Allocate(double now)
    {
        for (; freeHomes > 0 && ready > 0; freeHomes--, ready--, sheltered--, freeBeds++)
        {
            departures.Add(now + random.Stays.Next());
        }

        for (; freeBeds > 0 && (admitted < joined || admitted == nextClosure); freeBeds--)
        {
            if (admitted == nextClosure)
            {
                closures.Dequeue();
                nextClosure = closures.TryPeek(out var place) ? place : long.MaxValue;
            }
            else
            {
                (admitted, sheltered) = (admitted + 1, sheltered + 1);
                readiness.Add(now + random.ShelterTimes.Next());
            }
        }
    }

    private readonly struct Sources(RandomStreams streams, HomeStay stay, double shelterDays)
    {
        public readonly RandomStream Arrivals = streams["arrivals"], ArrivalTimes = streams["arrival times"];
        public readonly RandomStream Reentries = streams["re-entries"];
        public readonly Draws ShelterTimes = Draws.Exponential(streams["shelter times"], shelterDays);
        public readonly Draws Stays = stay.Whole(streams["stays"]), RemainingStays = stay.Remaining(streams["residents"]);
    }
}
