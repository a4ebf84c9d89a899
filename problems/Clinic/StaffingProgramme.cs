namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>
/// The paper's mixed integer programme. It sees a year's work as a steady flow, and shares each service out among its teams.
/// </summary>
internal sealed class StaffingProgramme
{
    private const double WeeklyContactHours = 35;
    private const double WeeklySupervisionHours = 3.5;
    private const double AssistantsPerPhysician = 3;

    private static readonly string[] RoleNames = ["physician", "assistant", "nurse", "practical nurse"];

    // One column each, after those of the plan: the share of a service that goes to a team.
    private readonly (Service Service, Team Team, double WeeklyHours)[] shares;

    private StaffingProgramme(Practice practice)
    {
        var weeklyVisits = practice.Timetable.DailyVisits * Timetable.DaysAWeek;
        shares =
        [
            .. from demand in practice.Caseload.Demand()
               from team in demand.Service.Teams
               select (demand.Service, team, weeklyVisits * demand.PerVisit * demand.Service.Minutes * team.Pace / 60),
        ];
    }

    public static PlanningModel For(Practice practice, YearlyCost cost) => new StaffingProgramme(practice).Model(cost);

    private PlanningModel Model(YearlyCost cost) => new(
        [.. shares.Select(share => Variable.Continuous($"{share.Service.Name} by {NameOf(share.Team)}", 0, 1))],
        Row(cost.Rates),
        YearlyCost.Fixed,
        [
            .. shares.Select(share => share.Service).Distinct().Select(DemandIsMet),
            .. Enum.GetValues<Role>().Select(ContactHours),
            LinearConstraint.AtMost("assistants per physician", Row([-AssistantsPerPhysician, 1, 0, 0, 0]), 0),

            // All four initial solutions of Table 1 have exactly this many rooms.
            LinearConstraint.AtMost("a room for each physician and assistant", Row([1, 1, 0, 0, -1]), 0),
        ]);

    private LinearConstraint DemandIsMet(Service service) => LinearConstraint.EqualTo(
        $"demand for {service.Name}", [0, 0, 0, 0, 0, .. shares.Select(share => share.Service == service ? 1.0 : 0)], 1);

    private LinearConstraint ContactHours(Role role)
    {
        double[] row = [0, 0, 0, 0, 0, .. shares.Select(share => share.Team.Includes(role) ? share.WeeklyHours : 0)];
        row[(int)role] = -WeeklyContactHours;
        if (role == Role.Physician)
        {
            row[(int)Role.Assistant] = WeeklySupervisionHours;
        }

        return LinearConstraint.AtMost($"hours of each {RoleNames[(int)role]}", row, 0);
    }

    private double[] Row(IEnumerable<double> ofPlan) => [.. ofPlan, .. new double[shares.Length]];

    private static string NameOf(Team team) =>
        team.Support is { } support ? $"{RoleNames[(int)team.Lead]} and {RoleNames[(int)support]}" : RoleNames[(int)team.Lead];
}
