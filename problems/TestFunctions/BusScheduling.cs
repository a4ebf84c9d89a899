using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.TestFunctions;

internal sealed record BusSchedulingOptions
{
    [Range(1, 99)]
    [Description("The departures to choose, besides the last bus at time 100.")]
    public int Buses { get; init; } = 9;
}

/// <summary>Passengers arrive as a Poisson process and take the next bus. The objective is their total wait.</summary>
[Problem("bus-scheduling", "1.0", "Time 9 buses for Poisson passengers; the least mean wait is 5,000.", HasInstances = true)]
internal sealed class BusScheduling : IProblem, IExactMean
{
    private const int Minutes = 100;
    private const double MeanRate = 10;

    private readonly double[] rates;
    private readonly DiscreteDistribution[] arrivals;

    public BusScheduling(ProblemContext context, BusSchedulingOptions options)
    {
        rates = context.Instance == 0 ? [.. Enumerable.Repeat(MeanRate, Minutes)] : RushHour(new RandomStream(context.Instance));
        arrivals = [.. rates.Select(DiscreteDistribution.Poisson)];
        Info = new(new(Enumerable.Range(1, options.Buses).Select(bus => Variable.Integer($"departure{bus}", 0, Minutes))))
        {
            DefaultBudget = 10_000,
            Anchors = options == new BusSchedulingOptions() ? FrozenAnchors.Of("bus-scheduling", context) : null,
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var (random, total) = (streams["passengers"], 0.0);
        var waits = Waits(point, stackalloc int[Minutes]);
        for (var minute = 0; minute < Minutes; minute++)
        {
            for (var passengers = arrivals[minute].Sample(random); passengers > 0; passengers--)
            {
                total += waits[minute] - random.NextDouble();
            }
        }

        return total;
    }

    public Outcome Mean(Point point) =>
        Waits(point, new int[Minutes]).ToArray().Zip(rates, (wait, rate) => rate * (wait - 0.5)).Sum();

    /// <summary>The time from the start of each minute to the next bus.</summary>
    private static Span<int> Waits(Point departures, Span<int> waits)
    {
        waits.Clear();
        waits[^1] = 1;
        foreach (var departure in departures.Span)
        {
            if (departure > 0)
            {
                waits[(int)departure - 1] = 1;
            }
        }

        for (var minute = Minutes - 2; minute >= 0; minute--)
        {
            waits[minute] = waits[minute] == 1 ? 1 : waits[minute + 1] + 1;
        }

        return waits;
    }

    private static double[] RushHour(RandomStream random)
    {
        var (peak, width) = (random.NextDouble(10, 90), random.NextDouble(6, 15));
        double[] shape =
            [.. Enumerable.Range(0, Minutes)
                .Select(minute => 0.05 + PortableMath.Exp(-PortableMath.Pow((minute - peak) / width, 2) / 2))];
        var mean = shape.Average();
        return [.. shape.Select(height => MeanRate * height / mean)];
    }
}
