using CsCheck;
using ExpensiveOptBench.Problems.Clinic;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests.Clinic;

public sealed class ClinicProblemTests
{
    private const int Wait = 0, Busy = 1, Arrivals = 2, Departures = 3;

    [Fact]
    public void The_cost_matches_the_eight_rows_of_Table_1_within_three_in_a_thousand() => Assert.All(
        Table1.Initial.Concat(Table1.Final),
        row => Assert.Equal(row.Cost, Clinic(row.Skill).Once(row.Plan), 0.003 * row.Cost));

    [Fact]
    public void A_constant_salary_gives_the_costs_that_Table_1_has_in_parentheses()
    {
        var clinic = new ClinicProblem(new(), new() { Skill = Skill.High, AssistantSalary = 13_500 });

        Assert.Equal(1_301_649, clinic.Once(Table1.Initial[3].Plan), 0.003 * 1_301_649);
        Assert.Equal(2_468_659, clinic.Once(Table1.Final[3].Plan), 0.003 * 2_468_659);
    }

    [Fact, Long]
    public void The_papers_initial_plans_have_waits_near_its_own() => Assert.All(
        Table1.Initial, row => Assert.Equal(row.Wait, Mean(Clinic(row.Skill), row.Plan, Wait), 0.15 * row.Wait));

    [Fact]
    public void A_week_has_a_fiftieth_of_the_years_visits_and_each_is_busy_for_about_seventy_minutes()
    {
        var (clinic, plan) = (Clinic(Skill.Low), Table1.Final[1].Plan);

        Replications.AssertAgree(1_000, 0, 1, [.. clinic.Outcomes(plan, 100).Select(week => week.Outputs[Arrivals])]);
        Assert.Equal(70, Mean(clinic, plan, Busy), 2.0);
    }

    [Fact]
    public void Every_patient_who_arrives_leaves_whatever_the_plan() =>
        Gen.Select(Gen.Enum<Skill>(), Gen.ULong[0, 5], Gen.Double[-0.5, 1.2].Array[5], Gen.ULong).Sample(
            (skill, instance, unit, key) =>
            {
                var clinic = Clinic(skill, instance);
                var plan = clinic.Info.Space.FromUnit(unit);
                var weeks = clinic.Info.Fidelities.Select(fidelity => clinic.Simulate(plan, fidelity, new(key)));
                return weeks.All(week => week.Outputs[Arrivals] > 800
                    && week.Outputs[Departures] == week.Outputs[Arrivals]
                    && week.Outputs.All(output => double.IsFinite(output) && output > 0));
            },
            seed: "0000000000005",
            iter: 300,
            threads: 1);

    [Fact]
    public void The_same_patients_go_through_every_plan()
    {
        // Without assistants every team works at one pace, so the time in service depends on the patients alone.
        var clinic = Clinic(Skill.None);
        var (poor, rich) = (clinic.Outcomes(Table1.Initial[0].Plan, 1)[0], clinic.Outcomes(Table1.Final[0].Plan, 1)[0]);

        Assert.Equal(poor.Outputs[Arrivals], rich.Outputs[Arrivals]);
        Assert.Equal(poor.Outputs[Busy], rich.Outputs[Busy], 1e-9);
    }

    [Fact]
    public void An_outcome_does_not_depend_on_what_was_simulated_before()
    {
        var (used, plan) = (Clinic(Skill.Low), Table1.Final[1].Plan);
        used.Outcomes(used.Info.Space.FromUnit([1, 1, 1, 1, 0]), 2);

        Assert.Equal(Clinic(Skill.Low).Outcomes(plan, 1)[0].Outputs, used.Outcomes(plan, 1)[0].Outputs);
    }

    [Fact, Long]
    public void An_extra_physician_saves_fewer_minutes_near_the_limit_than_at_the_start() => Assert.All(
        Table1.Initial.Zip(Table1.Final),
        rows =>
        {
            var clinic = Clinic(rows.First.Skill);
            double Saving(Point plan) => Mean(clinic, plan, Wait) - Mean(clinic, [plan[0] + 1, .. plan.Skip(1)], Wait);

            Assert.InRange(Saving(rows.Second.Plan), 0, Saving(rows.First.Plan) / 2);
        });

    [Fact, Long]
    public void The_start_meets_the_limit_for_every_skill_and_in_hidden_instances() => Assert.All(
        from skill in Enum.GetValues<Skill>() from instance in Enumerable.Range(0, 8) select Clinic(skill, (ulong)instance),
        clinic => Assert.InRange(Mean(clinic, clinic.Info.Space.Start, Wait), 0, 33));

    [Fact]
    public void Hidden_instances_need_other_numbers_of_physicians()
    {
        int Needed(ClinicProblem clinic) =>
            Enumerable.Range(10, 71).First(count => clinic.Outcomes([count, 0, 25, 12, 70], 1, "low")[0].Outputs[Wait] <= 35);
        var needed = Enumerable.Range(1, 10).Select(instance => Needed(Clinic(Skill.None, (ulong)instance))).ToList();

        Assert.InRange(needed.Max() - needed.Min(), 8, 50);
    }

    [Fact]
    public void The_frozen_best_plan_has_its_stated_cost_and_holds_only_for_the_standard_clinic()
    {
        var anchors = Clinic(Skill.Low).Info.Anchors!;

        Assert.Equal(anchors.Best, Clinic(Skill.Low).Once(anchors.BestPoint!));
        Assert.Equal(35, Mean(Clinic(Skill.Low), anchors.BestPoint!, Wait, weeks: 200), 1.0);
        Assert.Null(Clinic(Skill.High).Info.Anchors);
        Assert.Null(Clinic(Skill.Low, instance: 1).Info.Anchors);
    }

    [Fact, Long]
    public void The_frozen_best_plan_keeps_its_limit()
    {
        var clinic = Clinic(Skill.Low);

        Assert.InRange(Mean(clinic, clinic.Info.Anchors!.BestPoint!, Wait, weeks: 8000), 34.5, 35);
    }

    [Fact]
    public void A_second_xray_machine_shortens_the_wait()
    {
        var (plan, twoMachines) = (Table1.Final[1].Plan, new ClinicProblem(new(), new() { XrayMachines = 2 }));

        Assert.InRange(Mean(Clinic(Skill.Low), plan, Wait) - Mean(twoMachines, plan, Wait), 4, 15);
    }

    [Theory]
    [InlineData(1_000, 1)]
    [InlineData(200_000, 4)]
    public void Another_size_of_clinic_has_that_many_visits_and_a_start_within_the_limit(int visits, int machines)
    {
        var clinic = new ClinicProblem(new(), new() { YearlyVisits = visits, XrayMachines = machines });

        Assert.Equal(visits / 50.0, Mean(clinic, clinic.Info.Space.Start, Arrivals), 0.1 * visits / 50);
        Assert.InRange(Mean(clinic, clinic.Info.Space.Start, Wait), 0, 35);
    }

    [Fact, Long]
    public void The_low_fidelity_ranks_plans_as_the_simulation_does() => Assert.All(
        Enum.GetValues<Skill>(),
        skill =>
        {
            var (clinic, random) = (Clinic(skill), new RandomStream(1));
            var plans = Enumerable.Range(0, 60).Select(_ => clinic.Info.Space.Sample(random)).ToList();
            var low = plans.Select(plan => clinic.Outcomes(plan, 1, "low")[0].Outputs[Wait]);

            Assert.InRange(Correlation.Spearman(low, plans.Select(plan => Mean(clinic, plan, Wait, 3))), 0.95, 1);
        });

    private static ClinicProblem Clinic(Skill skill, ulong instance = 0) =>
        new(new() { Instance = instance }, new() { Skill = skill });

    private static double Mean(ClinicProblem clinic, Point plan, int output, int weeks = 20) =>
        clinic.Outcomes(plan, weeks).Average(week => week.Outputs[output]);
}
