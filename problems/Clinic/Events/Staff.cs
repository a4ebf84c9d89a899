using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>
/// The providers at work today. Patients are served in the order in which they ask, so a team can be promised at once to a
/// patient who must wait for it, and no event is needed for a provider who comes free.
/// </summary>
internal sealed class Staff(Practice practice)
{
    private const int Nobody = -1;

    private readonly Pool[] pools = [new(), new(), new(), new()];

    private Pool this[Role role] => pools[(int)role];

    /// <summary>Begins a day: some are absent, and some late.</summary>
    public void CallRoll(Plan plan, RandomStream attendance)
    {
        var away = practice.TimeAway;
        for (var role = 0; role < Plan.Roles; role++)
        {
            var random = attendance.Fork(role);
            pools[role].Clear();
            for (var i = 0; i < plan[(Role)role]; i++)
            {
                // The first of each role is always covered, or some services could not be given at all.
                if (i == 0 || random.NextDouble() >= away.AbsenceChance)
                {
                    pools[role].Add(random.NextDouble() < away.LateChance ? random.Exponential(away.MeanLateMinutes) : 0);
                }
            }
        }
    }

    /// <summary>Gives a step to the lowest-level team that is free, or else to the first that will be.</summary>
    /// <returns>When the team is with the patient.</returns>
    public Period Serve(double now, in Step step, ulong loyalty)
    {
        var best = new Offer(double.PositiveInfinity, default, Nobody, Nobody);
        foreach (var team in step.Service.Teams)
        {
            var offer = OfferOf(team, step.Service, loyalty, now);
            best = offer.Start < best.Start ? offer : best;
            if (best.Start <= now)
            {
                break;
            }
        }

        var end = best.Start + (step.Minutes * best.Team.Pace);
        this[best.Team.Lead][best.Lead] = best.Team.IsPrimary ? end + step.AwayMinutes : end;
        if (best.Team.Support is { } role)
        {
            this[role][best.Support] = end;
        }

        return new(best.Start, end);
    }

    private Offer OfferOf(Team team, Service service, ulong loyalty, double now)
    {
        var leads = this[team.Lead];
        var lead = leads.Count == 0 ? Nobody
            : loyalty != 0 && team.IsPrimary ? OwnLead(team.Lead, service, loyalty)
            : leads.FirstFree();
        if (lead == Nobody)
        {
            return new(double.PositiveInfinity, team, Nobody, Nobody);
        }

        var (start, support) = (double.MaxNative(now, leads[lead]), Nobody);
        if (team.Support is { } role)
        {
            support = this[role].FirstFree();
            start = double.MaxNative(start, this[role][support]);
        }

        return new(practice.Timetable.NextWorking(start), team, lead, support);
    }

    // Loyal patients are spread evenly over the physicians and assistants at work. An assistant's patients also have a physician,
    // for the services that assistants cannot give.
    private int OwnLead(Role role, Service service, ulong loyalty)
    {
        var (physicians, assistants) = (this[Role.Physician].Count, this[Role.Assistant].Count);
        var place = (int)Math.BigMul(loyalty, (ulong)(physicians + assistants), out _);
        var seesAssistant = service.IsDelegable && place < assistants;
        return seesAssistant == (role == Role.Assistant) ? JumpHash(loyalty, this[role].Count) : Nobody;
    }

    // Lamping and Veach's consistent hash. One more provider takes over only their own share of the patients, so that
    // neighbouring plans differ by little more than that provider's work.
    private static int JumpHash(ulong key, int providers)
    {
        var provider = 0;
        for (var next = 0.0; next < providers; next = (provider + 1) * (double)(1L << 31) / (long)((key >> 33) + 1))
        {
            provider = double.ConvertToIntegerNative<int>(next);
            key = (key * 2862933555777941757) + 1;
        }

        return provider;
    }

    private readonly record struct Offer(double Start, Team Team, int Lead, int Support);
}
