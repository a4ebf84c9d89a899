using static System.FormattableString;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>Stations that get their vehicles by one decision.</summary>
/// <param name="Name">The name of that variable.</param>
/// <param name="Stations">Indices into the city's stations, in the order in which they are filled.</param>
internal sealed record District(string Name, int[] Stations)
{
    /// <summary>The districts that the user's file names, or else one for each station.</summary>
    public static District[] AsListed(City city) =>
    [
        .. Enumerable.Range(0, city.Stations.Length)
            .GroupBy(station => city.Stations[station].District ?? city.Stations[station].Name)
            .Select(group => new District(group.Key, [.. group])),
    ];

    /// <summary>Cuts the map into compact districts with nearly equal numbers of stations.</summary>
    /// <param name="city">The city.</param>
    /// <param name="count">How many; at most the number of stations.</param>
    /// <param name="numbered">Whether to number them. Otherwise a name lists the stations, so that a plan can be read.</param>
    public static District[] Divide(City city, int count, bool numbered)
    {
        int[] all = [.. Enumerable.Range(0, city.Stations.Length)];
        District Named(int[] stations, int index) => new(
            numbered ? Invariant($"district{index + 1}") : string.Join('+', stations.Select(s => city.Stations[s].Name)),
            stations);

        return count == all.Length
            ? [.. all.Select(station => new District(city.Stations[station].Name, [station]))]
            : [.. Bisect(city, all, count).Select(Named)];
    }

    /// <summary>Deals vehicles out evenly; the first in line get any that are left over.</summary>
    public static int ShareOf(int vehicles, int among, int turn) => (vehicles / among) + (turn < vehicles % among ? 1 : 0);

    /// <summary>Gives each of its stations one vehicle in turn, and goes round again while any are left.</summary>
    public void Fill(int vehicles, Span<int> byStation)
    {
        for (var turn = 0; turn < Stations.Length; turn++)
        {
            byStation[Stations[turn]] = ShareOf(vehicles, Stations.Length, turn);
        }
    }

    private static IEnumerable<int[]> Bisect(City city, int[] stations, int count)
    {
        if (count == 1)
        {
            return [[.. stations.Order()]];
        }

        Position At(int station) => city.Places[city.Stations[station].Place];
        var area = Area.Around(Array.ConvertAll(stations, At));
        int[] lined = [.. stations.OrderBy(station => area.Width >= area.Height ? At(station).X : At(station).Y)];
        var (half, cut) = (count / 2, stations.Length * (count / 2) / count);
        return Bisect(city, lined[..cut], half).Concat(Bisect(city, lined[cut..], count - half));
    }
}
