using System.ComponentModel.DataAnnotations;
using CsCheck;
using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Simulation;
using MathNet.Numerics.Statistics;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class HomelessCareTests
{
    private static readonly Point PapersPlan = [1094, 0, 0, 0, 0, 6648, 0, 892, 669, 3282];
    private static readonly Point Nothing = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    private static readonly CareOptions Markov =
        new SmallCareOptions { Stay = StayDistribution.Exponential, ShelterDays = 0, Reentry = 0 };

    [Theory]
    [InlineData(6.106e-4, 377_221_609.1, 56_115_836.0)]
    [InlineData(1 / 1460.0, 353_895_529.0, 42_670_065.2)]
    public void The_fluid_model_gives_the_known_values(double serviceRate, double nothing, double papersPlan)
    {
        var problem = Create(new() { Lot = 1, ServiceRate = serviceRate });

        Assert.Equal(nothing, problem.Once(Nothing, "low"), 0.06);
        Assert.Equal(papersPlan, problem.Once(PapersPlan, "low"), 0.06);
    }

    [Fact]
    public void The_fluid_model_counts_no_one_in_an_empty_county() =>
        Assert.Equal(0, Create(new() { People = 100, Arrivals = 0, LaterArrivals = 0, Lot = 1 }).Once(PapersPlan, "low"));

    [Theory]
    [InlineData("nothing")]
    [InlineData("steady")]
    [InlineData("rising")]
    [InlineData("tenth")]
    public void The_event_model_agrees_with_the_authors(string plan)
    {
        var table =
            CsvTable.Read(Repository.PathTo("tests/ExpensiveOptBench.Problems.Tests/HomelessCare/Reference/reference.csv"));
        var rows = table.Rows.Where(row => row.Text("plan") == plan).ToList();
        var problem = Create(new() { Scale = rows[0].Number("scale"), Lot = 1 });
        var outcomes =
            problem.Outcomes([.. problem.Info.Space.Variables.Select(variable => rows[0].Number(variable.Name))], 1000);

        Assert.Equal(problem.Info.Outputs, rows.Select(row => row.Text("output")));
        foreach (var (output, row) in rows.Index())
        {
            // The authors count before the day's change of capacity, which is at most one home and one bed here.
            double[] ours = [.. outcomes.Select(outcome => outcome.Outputs[output])];
            Replications.AssertAgree(row.Number("mean"), row.Number("sd"), row.Integer("n"), ours, slack: output < 10 ? 2 : 0);
        }
    }

    [Theory, Long]
    [InlineData(12_000, 10, 0)]
    [InlineData(3000, 3, 0)]
    [InlineData(12_000, 10, 0.2)]
    public void The_event_model_agrees_with_the_chain_in_the_markov_case(int people, double arrivals, double cv)
    {
        var problem = Create(Markov with { People = people, Arrivals = arrivals, ArrivalCv = cv, StayCv = cv });
        Point plan = [4, 0, 1, 0, 0, 10, 0, 5, 0, 0];
        var (exact, outcomes) = (problem.Outcomes(plan, 1, "medium")[0], problem.Outcomes(plan, 3000));

        Replications.AssertAgree(exact.Objective, 0, 1, [.. outcomes.Select(outcome => outcome.Objective)]);
        Replications.AssertAgree(exact.Outputs[9], 0, 1, [.. outcomes.Select(outcome => outcome.Outputs[9])]);
    }

    [Theory, Long]
    [InlineData(12_000, 10, 60)]
    [InlineData(12_000, 1, 20)]
    [InlineData(3000, 5, 5)]
    public void The_chain_matches_kolmogorovs_equations_over_all_states(int people, double arrivals, int opened)
    {
        CareOptions options =
            new SmallCareOptions { People = people, Arrivals = arrivals, BuildYears = 2, PeakYear = 1, LaterYears = 1 };
        Point plan = [20, 3, opened, 4];
        var expected = NaiveCareModels.Chain(options, plan);

        Assert.Equal(expected, Create(options).Once(plan, "medium"), 1e-7 * (expected + 1));
    }

    [Theory, Long]
    [InlineData(12_000, 10, 91.25)]
    [InlineData(5000, 3, 91.25)]
    [InlineData(6000, 10, 900)]
    public void The_event_model_matches_one_that_follows_each_person_and_closure(int people, double arrivals, double shelterDays)
    {
        CareOptions options = new SmallCareOptions { People = people, Arrivals = arrivals, ShelterDays = shelterDays };
        Point plan = [5, 0, 2, 0, 0, 30, 0, 20, 15, 35];
        var ours = Create(options).Outcomes(plan, 2000);
        var naive = Enumerable
            .Range(0, 600)
            .Select(seed => NaiveCareModels.People(options, plan, new RandomStream((ulong)seed)))
            .ToList();

        Replications.AssertAgree([.. naive.Select(outcome => outcome.Objective)], [.. ours.Select(outcome => outcome.Objective)]);
        for (var year = 0; year < 10; year++)
        {
            Replications.AssertAgree(
                [.. naive.Select(outcome => outcome.Outputs[year])], [.. ours.Select(outcome => outcome.Outputs[year])]);
        }
    }

    [Fact]
    public void A_closure_evicts_no_one()
    {
        // No one arrives or leaves, so the 45 people in beds stay there, and the other 35 stay outside.
        var frozen = Create(Markov with { Arrivals = 0, LaterArrivals = 0, ServiceRate = 1e-9 });

        Assert.All(frozen.Outcomes([0, 0, 0, 0, 0, 30, 0, 0, 30, 0], 1)[0].Outputs.Take(10), count => Assert.Equal(35, count));
    }

    [Fact]
    public void Uncertain_arrivals_spread_the_queue_by_their_coefficient_of_variation()
    {
        var outcomes = Create(new() { Scale = 0.1, ArrivalCv = 0.3 }).Outcomes(Nothing, 1000);

        Assert.Equal(0.3 * 2920, outcomes.Select(outcome => outcome.Outputs[9]).StandardDeviation(), 90.0);
    }

    [Fact]
    public void Any_point_in_the_box_gives_a_finite_outcome_that_depends_on_the_arguments_alone()
    {
        var problem = Create(new SmallCareOptions());
        Gen.Double[0, 1].Array[10].Sample(
            unit =>
            {
                Point point = [.. problem.Info.Space.Variables.Zip(unit, (variable, position) => variable.FromUnit(position))];
                foreach (var fidelity in problem.Info.Fidelities)
                {
                    Assert.InRange(problem.Once(point, fidelity.Name), 0, 500 * 500);
                    Assert.Equal(Create(new SmallCareOptions()).Once(point, fidelity.Name), problem.Once(point, fidelity.Name));
                }
            },
            seed: "0000000000001",
            iter: 15,
            threads: 1);
    }

    [Fact]
    public void The_constraints_are_the_money_in_each_year_and_the_closures()
    {
        var space = Create(new() { Lot = 1 }).Info.Space;

        Assert.Null(space.WhyInfeasible(PapersPlan));
        Assert.Contains("money by year 3", space.WhyInfeasible([1094, 0, 0, 0, 0, 6648, 0, 3507, 9000, 0]));
        Assert.Contains("money by year 5", space.WhyInfeasible([1094, 0, 0, 0, 0, 6648, 0, 892, 669, 3280]));
        Assert.Contains("closures", space.WhyInfeasible([0, 0, 0, 0, 0, 5, 0, 0, 3, 3]));
        Assert.Equal([1333, 1666, 2222, 3333, 6666, 20_000], space.Variables.Take(6).Select(variable => variable.Max));
    }

    [Fact]
    public void Options_that_leave_no_plan_are_named()
    {
        static string? Complaint(CareOptions options) =>
            options.Validate(new ValidationContext(options)).SingleOrDefault()?.ErrorMessage;

        Assert.Null(Complaint(new()));
        Assert.Contains("\"money\" is -1", Complaint(new() { Money = -1 }));
        Assert.Contains("\"lot\"", Complaint(new() { Lot = 30_000 }));
        Assert.Contains("\"peakYear\" is 6", Complaint(new() { PeakYear = 6 }));
        Assert.Contains("the limit is", Complaint(new() { People = 9_000_000 }));
    }

    private static HomelessCareProblem Create(CareOptions options) => new(new(), options);
}
