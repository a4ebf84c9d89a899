using ExpensiveOptBench.Problems.Clinic;
using MathNet.Numerics;

namespace ExpensiveOptBench.Problems.Tests.Clinic;

/// <summary>The clinic reduced to queues with closed forms: one service, and Poisson arrivals through a very long day.</summary>
public sealed class ClinicSimulationTests
{
    private const double ServiceMinutes = 10, Patients = 20_000;

    private static readonly Team Physician = new(Role.Physician);

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(3, 0.8)]
    [InlineData(12, 0.85)]
    public void Physicians_alone_agree_with_MMc(int physicians, double load) =>
        AssertWait(MMcWait(physicians, load), Reduced(physicians * load, Physician), [physicians, 0, 0, 0, 10_000]);

    [Fact]
    public void Rooms_alone_agree_with_MMc() => AssertWait(MMcWait(4, 0.75), Reduced(3, Physician), [50, 0, 0, 0, 4]);

    [Fact]
    public void A_team_of_two_is_as_scarce_as_its_scarcer_member() =>
        AssertWait(MMcWait(2, 0.7), Reduced(1.4, new Team(Role.Physician, Role.Nurse)), [9, 0, 2, 0, 10_000]);

    [Fact]
    public void Alternative_teams_pool_their_members() =>
        AssertWait(MMcWait(5, 0.8), Reduced(4, new(Role.PracticalNurse), new(Role.Nurse)), [0, 0, 3, 2, 10_000]);

    [Fact]
    public void Loyal_patients_make_each_provider_a_queue_with_one_server()
    {
        var practice = Reduced(3, new(Role.Assistant), Physician);

        AssertWait(MMcWait(1, 0.6), practice with { Caseload = practice.Caseload with { LoyalShare = 1 } }, [3, 2, 0, 0, 10_000]);
    }

    [Fact]
    public void Gamma_times_and_records_agree_with_Pollaczek_and_Khinchine()
    {
        var practice = Reduced(0.5, Physician) with { TimeAway = new() { RecordsShare = 0.4 } };
        var (load, held, squaredCv) = (0.5 * 1.4, ServiceMinutes * 1.4, 1.0 / 3);

        AssertWait(
            load / (1 - load) * held * (1 + squaredCv) / 2,
            practice with { Caseload = practice.Caseload with { Shape = 3 } },
            [1, 0, 0, 0, 10_000]);
    }

    [Fact]
    public void The_laboratory_and_the_xray_machine_agree_with_queues_in_tandem()
    {
        var practice = Reduced(1.2, Physician) with { LaboratoryBenches = 2 };
        var caseload = practice.Caseload with
        {
            Routine = [practice.Caseload.Routine[0] with { Laboratory = 1, Xray = 0.5 }],
            LaboratoryMinutes = ServiceMinutes,
            XrayMinutes = ServiceMinutes,
        };

        AssertWait(MMcWait(2, 0.6) + (0.5 * MMcWait(1, 0.6)), practice with { Caseload = caseload }, [50, 0, 0, 0, 10_000]);
    }

    [Fact]
    public void Those_who_come_during_a_break_wait_for_its_end()
    {
        var practice = Reduced(1, Physician);
        var day = practice.Timetable.Unbooked[0].Period.End;
        Period[] breaks = [.. Enumerable.Range(0, (int)(day / 200)).Select(turn => new Period(200 * turn, (200 * turn) + 60))];
        var timetable = practice.Timetable with { Breaks = breaks };

        AssertWait(60.0 / 200 * 30, practice with { Timetable = timetable }, [50, 0, 0, 0, 50], replications: 6);
    }

    [Fact]
    public void The_lowest_level_team_is_preferred_even_if_it_is_slower()
    {
        var practice = Reduced(1, new(Role.Assistant, Pace: 2), Physician);

        var tally = new ClinicSimulation(practice).Run(new([50, 50, 0, 0, 100]), days: 1, new(0));

        Assert.Equal(2 * ServiceMinutes, tally.MeanBusy, 0.5);
    }

    [Fact]
    public void Near_emergencies_get_rooms_first_as_in_Cobhams_priority_queue()
    {
        // One room. Each class brings a load of 0.35, but a near-emergency takes a tenth of the time.
        var practice = Reduced(0.35, Physician);
        var brief = new Reason("brief", 1, 0, 0, new Service("brief", ServiceMinutes / 10, Physician));
        var hour = practice.Timetable.Unbooked[0] with { NearEmergencies = 10 * Patients };
        var residual = (0.35 * ServiceMinutes) + (0.35 * ServiceMinutes / 10);
        var (urgent, routine) = (residual / (1 - 0.35), residual / ((1 - 0.35) * (1 - 0.7)));

        AssertWait(
            ((10 * urgent) + routine) / 11,
            practice with { Caseload = practice.Caseload with { NearEmergency = brief }, Timetable = new([hour]) },
            [1, 0, 0, 0, 1],
            replications: 6);
    }

    private static Practice Reduced(double erlangs, params Team[] teams)
    {
        var service = new Service("the one service", ServiceMinutes, teams);
        var reason = new Reason("any", 1, 0, 0, service);
        var day = new Period(0, Patients * ServiceMinutes / erlangs);
        return new(new([reason], reason, service), new([new(day, Patients, 0)]));
    }

    private static void AssertWait(double expected, Practice practice, Point plan, int replications = 20)
    {
        var simulation = new ClinicSimulation(practice);
        var days = Enumerable.Range(0, replications).Select(key => simulation.Run(new(plan), days: 1, new((ulong)key)));
        double[] waits = [.. days.Select(day => day.MeanWait)];

        Replications.AssertAgree(expected, 0, 1, waits);
        Assert.Equal(expected, waits.Average(), 0.05 * expected);
    }

    // Erlang's C formula.
    private static double MMcWait(int servers, double load)
    {
        double Term(int busy) => Math.Pow(servers * load, busy) / SpecialFunctions.Factorial(busy);
        var queued = Term(servers) / (1 - load);
        return queued / (queued + Enumerable.Range(0, servers).Sum(Term)) * ServiceMinutes / (servers * (1 - load));
    }
}
