namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>
/// The services and reasons for a visit. The paper publishes none, so these are assumed, and sized so that the planning model's
/// optimum lands near the initial solutions of its Table 1.
/// </summary>
internal static class Catalogue
{
    private const double NearEmergencyShare = 0.04;

    // In a hidden instance, a share or a mean time is multiplied by up to this much, or divided by it.
    private const double ShareSpread = 2;
    private const double TimeSpread = 1.4;

    /// <summary>The standard caseload for instance 0; for any other, one with its own mix of reasons and service times.</summary>
    public static Caseload For(Skill skill, ulong instance)
    {
        var standard = Build(skill, _ => 1);
        if (instance == 0)
        {
            return standard;
        }

        var random = new RandomStream(instance);
        var other = Build(skill, spread => PortableMath.Pow(spread, random.NextDouble(-1, 1)));

        // No plan can relieve the laboratory or the x-ray machine, so a heavier load on them could leave no plan feasible.
        return other with
        {
            LaboratoryMinutes = standard.LaboratoryMinutes * standard.LaboratoryShare / other.LaboratoryShare,
            XrayMinutes = standard.XrayMinutes * standard.XrayShare / other.XrayShare,
        };
    }

    private static Caseload Build(Skill skill, Func<double, double> vary)
    {
        Service Service(string name, double minutes, params Team[] teams) => new(name, minutes * vary(TimeSpread), teams);

        Team[] Delegable(Skill from, Role? support = null) => skill >= from
            ? [new(Role.Assistant, support, AssistantPace(skill)), new(Role.Physician, support)]
            : [new(Role.Physician, support)];

        Team[] eitherNurse = [new(Role.PracticalNurse), new(Role.Nurse)];
        var intake = Service("intake", 9, eitherNurse);
        var injection = Service("injection", 10, eitherNurse);
        var specimen = Service("specimen", 6, new Team(Role.PracticalNurse));
        var instruction = Service("instruction", 10, new Team(Role.Nurse));
        var history = Service("history", 8, Delegable(Skill.Low));
        var woundCare = Service("wound care", 14, Delegable(Skill.Low, Role.Nurse));
        var examination = Service("examination", 12, Delegable(Skill.Medium));
        var physical = Service("full physical", 24, Delegable(Skill.Medium));
        var surgery = Service("minor surgery", 22, Delegable(Skill.High, Role.Nurse));
        var consultation = Service("consultation", 27, new Team(Role.Physician));
        var urgentCare = Service("urgent care", 35, new Team(Role.Physician, Role.Nurse));

        Reason[] routine =
        [
            new("acute illness", 0.26 * vary(ShareSpread), 0.5, 0.14, intake, history, examination),
            new("chronic illness", 0.22 * vary(ShareSpread), 0.6, 0.05, intake, history, examination, instruction),
            new("check-up", 0.14 * vary(ShareSpread), 0.9, 0.2, intake, history, physical),
            new("complex complaint", 0.10 * vary(ShareSpread), 0.8, 0.3, intake, history, consultation),
            new("injury", 0.10 * vary(ShareSpread), 0.1, 0.5, intake, examination, woundCare),
            new("procedure", 0.07 * vary(ShareSpread), 0.3, 0, intake, history, surgery),
            new("immunisation", 0.07 * vary(ShareSpread), 0, 0, intake, injection),
        ];
        var scale = (1 - NearEmergencyShare) / routine.Sum(reason => reason.Share);
        var nearEmergency = new Reason("near-emergency", NearEmergencyShare, 0.8, 0.5, urgentCare);
        return new([.. routine.Select(reason => reason with { Share = reason.Share * scale })], nearEmergency, specimen)
        {
            RegistrationMinutes = 14,
            LaboratoryMinutes = 28,
            XrayMinutes = 12,
            Shape = 3,
            LoyalShare = 0.8,
        };
    }

    private static double AssistantPace(Skill skill) => skill switch
    {
        Skill.High => 1,
        Skill.Medium => 1.25,
        _ => 1.5,
    };
}
