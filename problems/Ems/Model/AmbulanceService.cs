using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>How far reality departs from what the service expects.</summary>
/// <param name="LocationChange">The chance that a call comes from anywhere, and not from where history suggests.</param>
/// <param name="TrafficError">How far real traffic departs from the forecast, from 0 to 1.</param>
internal readonly record struct Conditions(double LocationChange, double TrafficError);

/// <summary>The discrete-event model. Its two events are a call, and a vehicle's return to its station.</summary>
internal sealed class AmbulanceService(City city, Mission mission)
{
    private const int WarmUpDays = 1, Days = WarmUpDays + 7;
    private const double WarmUp = WarmUpDays * Clock.Day;

    private readonly CallSource source = new(city.Demand, mission);
    private readonly Traffic traffic = new(city.Places, Days);
    private readonly EventCalendar<int> returns = new();
    private readonly Queue<Call> waiting = new();
    private readonly int[] idle = new int[city.Stations.Length];
    private int idleTotal, counted;
    private double totalResponse, totalSurvival;

    /// <summary>Simulates a warm-up and a week, and follows each of the week's calls until it is answered.</summary>
    public Performance SimulateWeek(ReadOnlySpan<int> vehicles, Conditions conditions, RandomStreams streams)
    {
        vehicles.CopyTo(idle);
        (idleTotal, counted, totalResponse, totalSurvival) = (idle.Sum(), 0, 0, 0);
        traffic.Draw(conditions.TrafficError, streams["traffic"]);
        var latest = 0.0;
        foreach (var call in source.Calls(conditions.LocationChange, streams))
        {
            // A week without a call has no mean, so a very quiet service runs on until it has had one.
            if (call.Time >= Days * Clock.Day && latest >= WarmUp)
            {
                break;
            }

            ReturnVehiclesUntil(latest = call.Time);
            Receive(call);
        }

        ReturnVehiclesUntil(double.PositiveInfinity);
        GiveUpOverdueCalls(double.PositiveInfinity);
        return new(totalResponse / counted, totalSurvival / counted);
    }

    private void Receive(in Call call)
    {
        if (idleTotal == 0)
        {
            waiting.Enqueue(call);
            return;
        }

        // The forecast slows all streets alike, so the order in free flow is the order by forecast.
        foreach (var (station, _) in city.Approaches(call.Place))
        {
            if (idle[station] > 0)
            {
                (idle[station], idleTotal) = (idle[station] - 1, idleTotal - 1);
                Dispatch(station, call, call.Time);
                return;
            }
        }
    }

    private void ReturnVehiclesUntil(double time)
    {
        while (returns.NextTime <= time && returns.TryNext(out var now, out var station))
        {
            GiveUpOverdueCalls(now);
            if (waiting.TryDequeue(out var call))
            {
                Dispatch(station, call, now);
            }
            else
            {
                (idle[station], idleTotal) = (idle[station] + 1, idleTotal + 1);
            }
        }
    }

    private void Dispatch(int station, in Call call, double now)
    {
        var (home, at) = (city.Stations[station].Place, call.Place);
        now += mission.Turnout;
        now += traffic.Drive(now, home, at, city.Seconds(station, at));
        Count(call, now);
        now += call.OnScene;
        if (call.Handover is { } handover)
        {
            var (hospital, seconds) = city.NearestHospital(at);
            now += traffic.Drive(now, at, hospital, seconds) + handover;
            at = hospital;
        }

        returns.Schedule(now + traffic.Drive(now, at, home, city.Seconds(station, at)), station);
    }

    private void GiveUpOverdueCalls(double now)
    {
        while (waiting.TryPeek(out var call) && now - call.Time >= mission.LongestResponse)
        {
            Count(waiting.Dequeue(), now);
        }
    }

    private void Count(in Call call, double reached)
    {
        if (call.Time >= WarmUp)
        {
            var response = Math.Min(reached - call.Time, mission.LongestResponse);
            counted++;
            totalResponse += response;
            totalSurvival += Survival.After(response);
        }
    }
}
