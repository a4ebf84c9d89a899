namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>Everything about the clinic that a plan does not decide.</summary>
internal sealed record Practice(Caseload Caseload, Timetable Timetable)
{
    private const double YearlyVisitsPerBench = 4_500;

    public TimeAway TimeAway { get; init; } = new();

    public int LaboratoryBenches { get; init; } = 1;

    public int XrayMachines { get; init; } = 1;

    public static Practice For(ClinicOptions options, ulong instance)
    {
        var caseload = Catalogue.For(options.Skill, instance);
        return new(caseload, Timetable.For(options.YearlyVisits, caseload.NearEmergency.Share))
        {
            TimeAway = TimeAway.Standard,
            LaboratoryBenches = 1 + (int)(options.YearlyVisits / YearlyVisitsPerBench),
            XrayMachines = options.XrayMachines,
        };
    }
}

/// <summary>What keeps providers from their patients, besides the breaks.</summary>
internal sealed record TimeAway
{
    public static TimeAway Standard { get; } = new()
    {
        AbsenceChance = 0.04,
        LateChance = 0.2,
        MeanLateMinutes = 30,
        RecordsShare = 0.3,
        CallChance = 0.2,
        MeanCallMinutes = 6,
    };

    /// <summary>For each provider and day.</summary>
    public double AbsenceChance { get; init; }

    /// <summary>For each provider and day.</summary>
    public double LateChance { get; init; }

    public double MeanLateMinutes { get; init; }

    /// <summary>A physician or assistant writes records after each service, for this share of its time.</summary>
    public double RecordsShare { get; init; }

    /// <summary>The chance that a physician or assistant takes a telephone call before the next patient.</summary>
    public double CallChance { get; init; }

    public double MeanCallMinutes { get; init; }
}
