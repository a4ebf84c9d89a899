namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>
/// The mean wait without simulation. Each set of providers with work that no one else can take over is one queue, as are the
/// rooms, the laboratory and the x-ray machines. All are fed at the even rate of the booked hours.
/// </summary>
internal sealed class WaitApproximation
{
    private readonly Practice practice;
    private readonly double visits, visitsPerMinute, bookedMinutes, breakMinutes, variability, assistantPace;
    private readonly Work physicians, delegable, nurses, practicalNurses, allNurses, rooms, laboratory, xray;

    public WaitApproximation(Practice practice)
    {
        var (caseload, away, demand) = (practice.Caseload, practice.TimeAway, practice.Caseload.Demand());
        Work WorkOf(Func<Team, bool> needed) => demand.Where(item => item.Service.Teams.All(needed))
            .Aggregate(default(Work), (work, item) => work + new Work(item.PerVisit, item.PerVisit * item.Service.Minutes));
        Work WithTimeAway(Work work) =>
            work + new Work(0, (work.Minutes * away.RecordsShare) + (work.Calls * away.CallChance * away.MeanCallMinutes));

        this.practice = practice;
        breakMinutes = practice.Timetable.Breaks.Sum(rest => rest.Minutes);
        visits = practice.Timetable.DailyVisits * Timetable.DaysAWeek;
        bookedMinutes = practice.Timetable.Slots.Count * Timetable.SlotMinutes;
        visitsPerMinute = practice.Timetable.VisitsInBookedHours / bookedMinutes;
        variability = (1 + (1.0 / caseload.Shape)) / 2;
        assistantPace = demand.SelectMany(item => item.Service.Teams).Max(team => team.Pace);
        physicians = WithTimeAway(WorkOf(team => team.Includes(Role.Physician)));
        delegable = WithTimeAway(WorkOf(team => team.IsPrimary)) - physicians;
        nurses = WorkOf(team => team.Includes(Role.Nurse));
        practicalNurses = WorkOf(team => team.Includes(Role.PracticalNurse));
        allNurses = WorkOf(team => team.Includes(Role.Nurse) || team.Includes(Role.PracticalNurse));
        rooms = WorkOf(_ => true) with { Calls = 1 };
        laboratory = new(caseload.LaboratoryShare, caseload.LaboratoryShare * caseload.LaboratoryMinutes);
        xray = new(caseload.XrayShare, caseload.XrayShare * caseload.XrayMinutes);
    }

    /// <summary>An average week.</summary>
    public PatientTotals Of(Plan plan)
    {
        var inRoom = ForPrimaries(Present(plan, Role.Physician), Present(plan, Role.Assistant))
            + ForNurses(Present(plan, Role.Nurse), Present(plan, Role.PracticalNurse));

        // A patient holds the room while waiting in it; but where rooms are scarce, they keep that wait short.
        var room = Queue(rooms + new Work(0, Math.Min(inRoom.Chance, rooms.Minutes / 2)), plan.Rooms);
        var total = inRoom + room + Queue(laboratory, practice.LaboratoryBenches) + Queue(xray, practice.XrayMachines);
        var busy = practice.Caseload.RegistrationMinutes + rooms.Minutes + laboratory.Minutes + xray.Minutes;

        // Those who have a task ahead of them when a break starts sit through it.
        var breaks = breakMinutes * rooms.Minutes / bookedMinutes;
        return new(visits, visits, visits * (total.Chance + total.Backlog + breaks), visits * busy);
    }

    private double Present(Plan plan, Role role) => plan[role] * (1 - practice.TimeAway.AbsenceChance);

    // A loyal patient faces a single server, and any other the whole pool.
    private Delay ForPrimaries(double doctors, double assistants)
    {
        var (loyal, assisted) = (practice.Caseload.LoyalShare, assistants / (doctors + assistants));
        var (ofDoctors, ofAssistants) = (physicians + (delegable * (1 - assisted)), delegable * assisted);
        Delay Of(Work work, double servers) =>
            work.Calls > 0 ? (Queue(work, servers, pooled: 1) * loyal) + (Queue(work, servers) * (1 - loyal)) : default;
        return Of(ofDoctors, doctors) + Of(ofAssistants with { Minutes = ofAssistants.Minutes * assistantPace }, assistants);
    }

    private Delay ForNurses(double registered, double practical) =>
        Queue(allNurses, registered + practical) + Queue(nurses, registered) + Queue(practicalNurses, practical);

    // The steady-state wait of a queue with several servers, bent towards the growth of a backlog so that it stays finite at
    // and beyond full load. The power of the load stands in for Erlang's chance of waiting.
    private Delay Queue(Work work, double servers, double? pooled = null)
    {
        var (load, sharing) = (visitsPerMinute * work.Minutes / servers, pooled ?? servers);
        var waitChance = PortableMath.Pow(Math.Min(load, 1), Math.Sqrt(2 * (sharing + 1)) - 1);
        var spread = 8 * variability * waitChance * work.Minutes / (work.Calls * sharing * bookedMinutes);
        var chance = bookedMinutes / 4 * (Math.Sqrt(((load - 1) * (load - 1)) + spread) - Math.Abs(load - 1));
        return new(work.Calls * chance, Math.Min(work.Calls, 1) * bookedMinutes / 2 * Math.Max(load - 1, 0));
    }

    /// <summary>What an average visit asks of a queue: how many times it joins it, and the minutes of service in all.</summary>
    private readonly record struct Work(double Calls, double Minutes)
    {
        public static Work operator +(Work a, Work b) => new(a.Calls + b.Calls, a.Minutes + b.Minutes);

        public static Work operator -(Work a, Work b) => new(a.Calls - b.Calls, a.Minutes - b.Minutes);

        public static Work operator *(Work work, double share) => new(work.Calls * share, work.Minutes * share);
    }

    /// <summary>Minutes a visit: those due to chance add up over queues, while the slowest queue sets the backlog.</summary>
    private readonly record struct Delay(double Chance, double Backlog)
    {
        public static Delay operator +(Delay a, Delay b) => new(a.Chance + b.Chance, Math.Max(a.Backlog, b.Backlog));

        public static Delay operator *(Delay delay, double share) => delay with { Chance = delay.Chance * share };
    }
}
