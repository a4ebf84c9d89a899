using ExpensiveOptBench.Optimisers.Recursive;
using ExpensiveOptBench.Problems.Clinic;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Optimisers.Tests.Recursive;

/// <summary>The findings of Kropp, Carlson and Jucker, in each of their four cases.</summary>
[Long]
public sealed class KroppCaseStudyTests
{
    private static readonly Lazy<Case[]> Cases = new(() => [.. Enum.GetValues<Skill>().Select(skill => new Case(skill))]);

    [Fact]
    public void The_planning_optima_are_near_the_initial_solutions_of_Table_1()
    {
        Point[] published = [[12, 0, 8, 2, 12], [9, 6, 6, 1, 15], [4, 11, 6, 2, 15], [4, 9, 8, 2, 13]];

        Assert.All(published.Zip(Cases.Value), pair => Assert.All(
            pair.First.Zip(pair.Second.Initial), count => Assert.Equal(count.First, count.Second, 2.0)));
    }

    [Fact]
    public void The_planning_optimum_has_waits_of_hours() =>
        Assert.All(Cases.Value, study => Assert.InRange(study.Assess(study.Initial, 10).Wait, 180, 360));

    [Fact]
    public void The_final_plan_is_within_the_limit_at_a_clearly_higher_cost() => Assert.All(
        Cases.Value,
        study =>
        {
            var (cost, wait) = study.Assess(study.Final, 200);

            Assert.InRange(wait, 30, 35);
            Assert.InRange(cost / study.Assess(study.Initial, 1).Cost, 1.5, 2.1);
        });

    [Fact]
    public void An_extra_physician_saves_fewer_minutes_near_the_end_than_at_the_start() => Assert.All(
        Cases.Value,
        study =>
        {
            double Saving(Point plan) => study.Assess(plan, 20).Wait - study.Assess([plan[0] + 1, .. plan.Skip(1)], 20).Wait;

            Assert.InRange(Saving(study.Final), 0, Saving(study.Initial));
        });

    [Fact]
    public void More_skilled_assistants_replace_physicians()
    {
        double[] physicians = [.. Cases.Value.Select(study => study.Final[0])];

        Assert.Equal(physicians.OrderDescending(), physicians);
        Assert.InRange(physicians[^1], 0, physicians[0] / 2);
    }

    [Fact]
    public void The_trace_runs_from_the_initial_plan_through_ranges_and_slopes_to_the_final_one()
    {
        var study = Cases.Value[1];
        var rows = study.Trial.Traces.Select(row => row.Cells).ToList();

        Assert.Equal(
            ["start", "initial", "low", "high", "centre", "slope of waitMinutes", "plan"],
            rows.Take(7).Select(row => row[1].Text));
        Assert.Equal("final", rows[^1][1].Text);
        Assert.Equal(study.Final, rows[^1][2..7].Select(cell => cell.Number));
    }

    private sealed class Case
    {
        private readonly ClinicProblem clinic;

        public Case(Skill skill)
        {
            clinic = new(new(), new() { Skill = skill });
            Trial = Trial.Run(clinic, context => new RecursiveOptimiser(context, new()), clinic.Info.DefaultBudget);
            Initial = Programme.Solve(new SearchTask(clinic.Info.Space, 1) { PlanningModel = clinic.Info.PlanningModel })!;
        }

        public Trial Trial { get; }

        public Point Initial { get; }

        public Point Final => Trial.Recommendation;

        public (double Cost, double Wait) Assess(Point plan, int weeks)
        {
            var outcomes = Enumerable.Range(0, weeks).Select(key => clinic.Simulate(plan, Fidelity.High, new((ulong)key)));
            return (outcomes.First().Objective, outcomes.Average(week => week.Outputs[0]));
        }
    }
}
