using ExpensiveOptBench.Problems.Hospital;
using ExpensiveOptBench.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>The hospital model written the slow and obvious way: every case walks a table of states.</summary>
internal static class NaiveHospital
{
    private enum State
    {
        Home,
        Dead,
        Normal,
        Intensive,
        Ventilation,
        Recovery,
    }

    public static double Error(District district, Point point, RandomStream random)
    {
        double X(int number) => point[number - 1];
        var limit = Gamma.InvCDF(X(13), 1, 0.95);
        double Stay(int number) =>
            X(number) * Enumerable.InfiniteSequence(0, 0).Select(_ => random.Gamma(X(13), 1)).First(g => g < limit);
        Dictionary<State, (State To, double Weight, int Stay)[]> exits = new()
        {
            [State.Normal] =
            [
                (State.Home, 1 - X(17) - X(18) - X(19), 2), (State.Intensive, X(17), 3),
                (State.Ventilation, X(18), 4), (State.Dead, X(19), 5),
            ],
            [State.Intensive] = [(State.Home, 1 - X(20) - X(21), 6), (State.Ventilation, X(20), 7), (State.Dead, X(21), 8)],
            [State.Ventilation] = [(State.Recovery, X(22), 9), (State.Dead, 1 - X(22), 10)],
            [State.Recovery] = [(State.Home, 1 - X(23) - X(29), 11), (State.Dead, X(23), 12), (State.Home, X(29), 28)],
        };
        List<(State State, double Start, double End)> stays = [];
        var cases = district.Cohorts.SelectMany(cohort => Enumerable.Repeat(cohort, cohort.Cases));
        foreach (var (day, group, _) in cases.Where(_ => random.NextDouble() < X(14)))
        {
            var (age, isMale) = district.Groups[group];
            var risk = Math.Clamp(X(25) * Math.Exp(X(26) * age) * (isMale ? X(27) : 1), 2.22e-6, 1e6);
            var (time, route) = (day + 1 + Stay(1), random.NextDouble());
            var state = route < X(15) ? State.Intensive : route < X(15) + X(16) ? State.Ventilation : State.Normal;
            while (exits.TryGetValue(state, out var choices))
            {
                // The first of several exponential clocks rings with a chance in proportion to its rate.
                var exit =
                    choices.MinBy(choice => random.Exponential(1) / (choice.Weight * (choice.To == State.Dead ? risk : 1)));
                stays.Add((state, time, time += Stay(exit.Stay)));
                state = exit.To;
            }
        }

        double BedError(Func<BedCount, double> observed, params State[] states) =>
            Error(district, observed, stays.Where(stay => states.Contains(stay.State)).Select(stay => (stay.Start, stay.End)));
        return BedError(count => count.Intensive, State.Intensive, State.Recovery)
            + BedError(count => count.Ventilated, State.Ventilation);
    }

    public static double Error(District district, Func<BedCount, double> observed, IEnumerable<(double Start, double End)> stays)
    {
        var occupied = 0.0;
        var notes = stays
            .SelectMany(stay => new[] { (Time: stay.Start, Change: 1), (Time: stay.End, Change: -1) })
            .OrderBy(happening => happening.Time)
            .Select(happening => (happening.Time, Occupied: occupied += happening.Change))
            .Where(note => note.Time >= district.FirstDay && note.Time < district.LastDay)
            .ToLookup(note => (int)Math.Round(note.Time), note => note.Occupied);
        double sum = 0, weights = 0;
        foreach (var count in district.Beds)
        {
            var error = notes[count.Day].DefaultIfEmpty(0).Median() - observed(count);
            error = error > 0 ? error - 1 : error;
            error = error < 0 ? 1.5 * error : error;
            var weight = Math.Exp(-(district.LastDay - count.Day + 1) / 14.0);
            (sum, weights) = (sum + (weight * error * error), weights + weight);
        }

        return Math.Sqrt(sum / weights);
    }
}
