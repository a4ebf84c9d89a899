namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>One or two providers who give a service together.</summary>
/// <param name="Lead">Who gives it.</param>
/// <param name="Support">Who must be there for all of it, if anyone.</param>
/// <param name="Pace">The time that this team takes, as a multiple of the service's.</param>
internal readonly record struct Team(Role Lead, Role? Support = null, double Pace = 1)
{
    /// <summary>Whether a physician or an assistant leads. Only they have patients of their own, records and calls.</summary>
    public bool IsPrimary => Lead is Role.Physician or Role.Assistant;

    public bool Includes(Role role) => Lead == role || Support == role;
}

/// <summary>A task in an examination room, and the teams that can do it, from the lowest level up.</summary>
internal sealed record Service(string Name, double Minutes, params Team[] Teams)
{
    public bool IsDelegable { get; } = Teams.Any(team => team.Lead == Role.Assistant);
}

/// <summary>Why a patient comes.</summary>
/// <param name="Name">The reason.</param>
/// <param name="Share">Its share of all visits.</param>
/// <param name="Laboratory">The chance of laboratory tests.</param>
/// <param name="Xray">The chance of an x-ray.</param>
/// <param name="Services">What is done in the room, one after another.</param>
internal sealed record Reason(string Name, double Share, double Laboratory, double Xray, params Service[] Services);

/// <summary>What patients come for, and how long each part of a visit takes on average.</summary>
/// <param name="Routine">The reasons of booked patients and walk-ins.</param>
/// <param name="NearEmergency">The reason of those who go to the head of the queue.</param>
/// <param name="Specimen">The last service in the room, for a patient who needs laboratory tests.</param>
internal sealed record Caseload(IReadOnlyList<Reason> Routine, Reason NearEmergency, Service Specimen)
{
    public double RegistrationMinutes { get; init; }

    public double LaboratoryMinutes { get; init; }

    public double XrayMinutes { get; init; }

    /// <summary>The shape of every gamma service time; 1 is exponential.</summary>
    public int Shape { get; init; } = 1;

    /// <summary>The share of routine patients who will see only their own physician or assistant.</summary>
    public double LoyalShare { get; init; }

    public IEnumerable<Reason> Reasons => Routine.Append(NearEmergency);

    public double LaboratoryShare => Reasons.Sum(reason => reason.Share * reason.Laboratory);

    public double XrayShare => Reasons.Sum(reason => reason.Share * reason.Xray);

    /// <summary>Each service, and how often it is given in an average visit.</summary>
    public IReadOnlyList<(Service Service, double PerVisit)> Demand() =>
    [
        .. Reasons.SelectMany(reason => reason.Services, (reason, service) => (Service: service, reason.Share))
            .GroupBy(use => use.Service, (service, uses) => (service, uses.Sum(use => use.Share))),
        (Specimen, LaboratoryShare),
    ];
}
