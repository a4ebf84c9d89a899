namespace ExpensiveOptBench.Problems.Clinic;

/// <summary>Staffing an outpatient clinic at least cost under a limit on waiting, after Kropp, Carlson and Jucker.</summary>
[Problem("clinic", "1.0", "Staff an outpatient clinic at least yearly cost, within a limit on the mean wait.", HasInstances = true)]
internal sealed class ClinicProblem : IProblem
{
    private const string Wait = "waitMinutes";

    // Near the limit, a minute less costs about one physician. At four times that, the plan of least expected merit is over the
    // limit in about one week out of four, so its mean wait is safely within it.
    private const double PenaltyInProviders = 4;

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
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var week = fidelity.Name == Low.Name
            ? approximation.Of(new Plan(point))
            : simulation.Run(new Plan(point), Timetable.DaysAWeek, streams);
        return new(cost.Of(point), week.MeanWait, week.MeanBusy, week.Arrivals, week.Departures);
    }

    private static Space SpaceFor(ClinicOptions options)
    {
        var size = options.YearlyVisits / (double)Timetable.StandardYearlyVisits;
        long Least(int count) => (long)Math.Ceiling(count * Math.Min(size, 1));
        long Ample(int count) => (long)Math.Ceiling(count * Math.Max(size, 1));
        var assisted = options.Skill != Skill.None;
        return new(
            [
                Variable.Integer("physicians", Least(2), Ample(60)),
                Variable.Integer("assistants", 0, assisted ? Ample(50) : 0),
                Variable.Integer("nurses", Least(3), Ample(50)),
                Variable.Integer("practicalNurses", 1, Ample(25)),
                Variable.Integer("rooms", Least(10), Ample(90)),
            ],
            start: [Ample(assisted ? 42 : 54), assisted ? Ample(30) : 0, Ample(25), Ample(12), Ample(70)]);
    }
}
