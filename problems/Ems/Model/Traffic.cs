using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>How many times longer a drive takes than in free flow: a forecast by hour, and the truth in each zone.</summary>
internal sealed class Traffic
{
    private const int ZoneColumns = 3, ZoneRows = 2, Zones = ZoneColumns * ZoneRows;

    // At an error of 1, the mean and standard deviation of ln(real / forecast). Surprises are more often jams than clear roads.
    private const double Bias = 0.8, Spread = 0.5;

    private static readonly double[] Forecast =
        [1, 1, 1, 1, 1, 1, 1.1, 1.3, 1.5, 1.4, 1.2, 1.2, 1.25, 1.25, 1.2, 1.2, 1.3, 1.5, 1.5, 1.35, 1.2, 1.1, 1.05, 1];

    private readonly int[] zoneOf;
    private readonly double[] real;

    /// <param name="places">The city's places.</param>
    /// <param name="days">After so many days the traffic repeats, for missions that outlast the simulated period.</param>
    public Traffic(IReadOnlyList<Position> places, int days)
    {
        var area = Area.Around(places);
        zoneOf = [.. places.Select(place => area.CellOf(place, ZoneColumns, ZoneRows))];
        real = new double[days * Clock.HoursPerDay * Zones];
    }

    /// <summary>The forecast slowdown that the average call meets.</summary>
    public static double MeanForecast(Demand demand) =>
        Forecast.Select((slowdown, hour) => slowdown * demand.CallsInHour(hour)).Sum() / demand.CallsPerDay;

    /// <summary>Draws the real traffic of one replication.</summary>
    public void Draw(double error, RandomStream random)
    {
        for (var i = 0; i < real.Length; i++)
        {
            real[i] = Forecast[i / Zones % Clock.HoursPerDay] * random.LogNormal(error * Bias, error * Spread);
        }
    }

    /// <summary>The real time of a drive, half in the zone at each end, in the traffic of the hour when it starts.</summary>
    public double Drive(double start, int from, int to, double freeFlowSeconds)
    {
        var first = (int)(start * (1 / Clock.Hour)) * Zones % real.Length;
        return freeFlowSeconds * 0.5 * (real[first + zoneOf[from]] + real[first + zoneOf[to]]);
    }
}
