namespace ExpensiveOptBench.Problems.Ems;

/// <summary>A seeded grid of two-way streets, with faster arterials, closed blocks, and a river with two bridges.</summary>
internal sealed class StreetNetwork
{
    private const int Columns = 25, Rows = 16, ArterialSpacing = 5;
    private const double StreetKmPerHour = 18, ArterialKmPerHour = 36, ClosedShare = 0.25;

    private readonly Position[] junctions = new Position[Columns * Rows];
    private readonly List<(int To, double Seconds)>[] streets = new List<(int, double)>[Columns * Rows];

    public StreetNetwork(Area area, RandomStream random)
    {
        for (var junction = 0; junction < junctions.Length; junction++)
        {
            var (row, column) = Math.DivRem(junction, Columns);
            var (across, up) = (column + random.NextDouble(0.2, 0.8), row + random.NextDouble(0.2, 0.8));
            junctions[junction] = area.At(across / Columns, up / Rows);
            streets[junction] = [];
        }

        LayEastWestStreets(random);
        LayNorthSouthStreets(random);
    }

    public IReadOnlyList<Position> Junctions => junctions;

    /// <summary>The streets that leave a junction, with the time that each takes in free-flowing traffic.</summary>
    public IReadOnlyList<(int To, double Seconds)> StreetsFrom(int junction) => streets[junction];

    /// <summary>The quickest drive to every junction, by Dijkstra's algorithm.</summary>
    public double[] SecondsFrom(int origin)
    {
        var quickest = new double[junctions.Length];
        Array.Fill(quickest, double.PositiveInfinity);
        var frontier = new PriorityQueue<int, double>([(origin, quickest[origin] = 0)]);
        while (frontier.TryDequeue(out var junction, out var reached))
        {
            foreach (var (to, seconds) in streets[junction])
            {
                if (reached + seconds < quickest[to])
                {
                    frontier.Enqueue(to, quickest[to] = reached + seconds);
                }
            }
        }

        return quickest;
    }

    // These are never closed, which with the north-south arterials keeps the network connected.
    private void LayEastWestStreets(RandomStream random)
    {
        var firstArterial = random.NextInt(ArterialSpacing);
        for (var junction = 0; junction < junctions.Length; junction++)
        {
            var (row, column) = Math.DivRem(junction, Columns);
            if (column + 1 < Columns)
            {
                Lay(junction, junction + 1, isArterial: row % ArterialSpacing == firstArterial);
            }
        }
    }

    private void LayNorthSouthStreets(RandomStream random)
    {
        var firstArterial = random.NextInt(ArterialSpacing);
        var southBank = (Rows / 4) + random.NextInt(Rows / 2);
        int[] arterials = [.. Enumerable.Range(0, Columns).Where(column => column % ArterialSpacing == firstArterial)];
        random.Shuffle(arterials.AsSpan());
        var bridges = arterials[..2];
        for (var junction = 0; junction + Columns < junctions.Length; junction++)
        {
            var (row, column) = Math.DivRem(junction, Columns);
            var isArterial = arterials.Contains(column);
            if (row == southBank ? bridges.Contains(column) : isArterial || random.NextDouble() >= ClosedShare)
            {
                Lay(junction, junction + Columns, isArterial);
            }
        }
    }

    private void Lay(int from, int to, bool isArterial)
    {
        var seconds = Clock.Hour * junctions[from].DistanceTo(junctions[to]) / (isArterial ? ArterialKmPerHour : StreetKmPerHour);
        streets[from].Add((to, seconds));
        streets[to].Add((from, seconds));
    }
}
