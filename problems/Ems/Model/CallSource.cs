using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A call and the care that it will need. <see cref="Handover"/> is null if the patient stays at the scene.</summary>
internal readonly record struct Call(double Time, int Place, double OnScene, double? Handover);

/// <summary>
/// A Poisson process of calls, with a rate for each hour of the day. Every call takes the same number of draws, so that any two
/// plans or conditions meet the same calls under common random numbers.
/// </summary>
internal sealed class CallSource(Demand demand, Mission mission)
{
    private readonly double[] callsInHour = [.. Enumerable.Range(0, Clock.HoursPerDay).Select(demand.CallsInHour)];
    private readonly DiscreteDistribution byDay = new(demand.ByDay), byNight = new(demand.ByNight);

    /// <summary>The calls of one replication, without end.</summary>
    public IEnumerable<Call> Calls(double locationChange, RandomStreams streams)
    {
        var (arrivals, places, care) = (streams["calls"], streams["places"], streams["care"]);

        // Arrivals of a process with rate 1, on a clock that runs at each hour's rate.
        var arrival = arrivals.Exponential(1);
        for (var hours = 0; ; hours++)
        {
            var hour = hours % Clock.HoursPerDay;
            for (; arrival < callsInHour[hour]; arrival += arrivals.Exponential(1))
            {
                var usual = (Clock.IsDaytime(hour) ? byDay : byNight).Sample(places);
                var elsewhere = places.NextInt(demand.Places);
                var (onScene, handover) = (mission.OnScene.Draw(care), mission.Handover.Draw(care));
                yield return new(
                    (hours + (arrival / callsInHour[hour])) * Clock.Hour,
                    places.NextDouble() < locationChange ? elsewhere : usual,
                    onScene,
                    care.NextDouble() < mission.TransportShare ? handover : null);
            }

            arrival -= callsInHour[hour];
        }
    }
}
