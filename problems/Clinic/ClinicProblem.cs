using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>Staffing an outpatient clinic at least cost under a limit on waiting, after Kropp, Carlson and Jucker.</summary>
[Problem("clinic", "1.0", "Staff an outpatient clinic at least cost, within a limit on the mean wait.", HasInstances = true)]
internal sealed class ClinicProblem : IProblem, ITimed
{
    private const string Wait = "waitMinutes";

    // Near the limit, a minute less costs about one physician. At ten times that, the plan of least expected merit is over the
    // limit in only about one week of ten, which keeps a method that averages a few weeks on the safe side.
    private const double PenaltyInProviders = 10;

    private static readonly Fidelity Low = new("low", 0.001m) { IsDeterministic = true };

    private readonly YearlyCost cost;
    private readonly ClinicSimulation simulation;
    private readonly WaitApproximation approximation;

    public ClinicProblem(ProblemContext context, ClinicOptions options)
    {
        var practice = Practice.For(options, context.Instance);
        (cost, simulation, approximation) = (new(options), new(practice), new(practice));
        var penalty = PenaltyInProviders * Math.Max(cost.Rates.Max(), 1);
        Info = new(SpaceFor(options))
        {
            Fidelities = [Fidelity.High, Low],
            Outputs = [Wait, "busyMinutes", "arrivals", "departures"],
            StochasticConstraints = [new(Wait, options.WaitLimitMinutes) { Penalty = penalty }],
            PlanningModel = StaffingProgramme.For(practice, cost),
            DefaultBudget = 500,
            Assessment = new() { FinalReplications = 200 },
            Anchors = context.Instance == 0 && options == new ClinicOptions()
                ? Anchors.FromResource(typeof(ClinicProblem).Assembly, "anchors/clinic.json")
                : null,
        };
    }

    public ProblemInfo Info { get; }

    // An assumption: the paper gives no running time.
    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration.Draw(60, fidelity, random);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var week = fidelity.Name == Low.Name
            ? approximation.Of(new Plan(point))
            : simulation.Run(new Plan(point), Timetable.DaysAWeek, streams);
        return new(cost.Of(point), week.MeanWait, week.MeanBusy, week.Arrivals, week.Departures);
    }

    // The upper bounds are far above need: in a tighter box, a few hundred random plans come as near the optimum as any search.
    private static Space SpaceFor(ClinicOptions options)
    {
        var size = options.YearlyVisits / (double)Timetable.StandardYearlyVisits;
        long Least(int count) => (long)Math.Ceiling(count * Math.Min(size, 1));
        long Ample(int count) => (long)Math.Ceiling(count * Math.Max(size, 1));
        var assisted = options.Skill != Skill.None;
        return new(
            [
                Variable.Integer("physicians", Least(2), Ample(80)),
                Variable.Integer("assistants", 0, assisted ? Ample(80) : 0),
                Variable.Integer("nurses", Least(3), Ample(80)),
                Variable.Integer("practicalNurses", 1, Ample(60)),
                Variable.Integer("rooms", Least(10), Ample(120)),
            ],
            start: [Ample(assisted ? 42 : 54), assisted ? Ample(30) : 0, Ample(25), Ample(12), Ample(70)]);
    }
}
