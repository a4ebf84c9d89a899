namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>A stretch of the day, in minutes after opening.</summary>
internal readonly record struct Period(double Start, double End)
{
    public double Minutes => End - Start;
}

/// <summary>A stretch of the day, and how many walk-ins and near-emergencies come in it on average.</summary>
internal readonly record struct Unbooked(Period Period, double WalkIns, double NearEmergencies);

/// <summary>When patients come and when the staff rest. Times are minutes after opening at 8:00.</summary>
/// <param name="Unbooked">The Poisson arrivals.</param>
internal sealed record Timetable(IReadOnlyList<Unbooked> Unbooked)
{
    public const int StandardYearlyVisits = 50_000;
    public const int DaysAWeek = 5;
    public const int WeeksAYear = 50;
    public const int SlotMinutes = 15;
    public const double NoShowChance = 0.1;
    public const double MeanEarlyMinutes = 2.5;
    public const double PunctualitySdMinutes = 8;

    private const double WalkInShare = 0.16;

    /// <summary>The times of the appointments.</summary>
    public IReadOnlyList<double> Slots { get; init; } = [];

    /// <summary>Patients booked for each slot. A fraction carries over to the next, so slots differ by one at most.</summary>
    public double BookedPerSlot { get; init; }

    /// <summary>In order. No task starts during a break, and one under way is finished.</summary>
    public Period[] Breaks { get; init; } = [];

    public double DailyVisits => Visits(Unbooked);

    public double VisitsInBookedHours => Visits(Unbooked.Where(hour => Slots.Contains(hour.Period.Start)));

    public static Timetable For(int yearlyVisits, double nearEmergencyShare)
    {
        var daily = yearlyVisits / (double)(DaysAWeek * WeeksAYear);
        double[] walkIns = [0.14, 0.17, 0.15, 0.10, 0.04, 0.12, 0.12, 0.10, 0.06];
        double[] nearEmergencies = [0.16, 0.14, 0.12, 0.10, 0.06, 0.10, 0.10, 0.11, 0.11];
        double[] slots = [.. SlotsBetween(9, 12), .. SlotsBetween(13, 16)];
        var hours = walkIns.Select((share, hour) => new Unbooked(
            new(At(8 + hour), At(9 + hour)), daily * WalkInShare * share, daily * nearEmergencyShare * nearEmergencies[hour]));
        return new([.. hours])
        {
            Slots = slots,
            BookedPerSlot = daily * (1 - WalkInShare - nearEmergencyShare) / (1 - NoShowChance) / slots.Length,
            Breaks = [new(At(10, 30), At(10, 40)), new(At(12), At(13)), new(At(15), At(15, 10))],
        };
    }

    /// <summary>The first moment, from <paramref name="time"/> on, at which a task may start.</summary>
    public double NextWorking(double time)
    {
        foreach (var rest in Breaks)
        {
            if (time < rest.End)
            {
                return time < rest.Start ? time : rest.End;
            }
        }

        return time;
    }

    private double Visits(IEnumerable<Unbooked> hours) =>
        (Slots.Count * BookedPerSlot * (1 - NoShowChance)) + hours.Sum(hour => hour.WalkIns + hour.NearEmergencies);

    private static double At(int hour, int minute = 0) => (60 * (hour - 8)) + minute;

    private static IEnumerable<double> SlotsBetween(int from, int to) =>
        Enumerable.Range(0, 60 * (to - from) / SlotMinutes).Select(slot => At(from, SlotMinutes * slot));
}
