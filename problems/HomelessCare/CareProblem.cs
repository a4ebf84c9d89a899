namespace ExpensiveOptBench.Problems.HomelessCare;

[Problem("homeless-care", "1.0", "Plan a county's homes and shelter beds for ten years, within its money.", HasInstances = true)]
internal sealed class HomelessCareProblem(ProblemContext context, CareOptions options)
    : CareProblem(context, options, options == new CareOptions() ? "homeless-care" : null)
{
    // The authors' SimPy model takes about 6 s at a tenth of this scale. That it grows in proportion is an assumption.
    protected override double TopSeconds => 60;
}

[Problem("homeless-care-small", "1.0", "The homeless-care plan for 120 people, where noise is large.", HasInstances = true)]
internal sealed class SmallHomelessCareProblem(ProblemContext context, SmallCareOptions options)
    : CareProblem(context, options, options == new SmallCareOptions() ? "homeless-care-small" : null)
{
    // Measured on the authors' SimPy model at this scale.
    protected override double TopSeconds => 0.14;
}

/// <summary>The capacity planning problem of Burgess (2024), with its three models as fidelities.</summary>
internal abstract class CareProblem : IProblem, ITimed, ISolvable
{
    public static readonly Fidelity Medium = new("medium", 0.05m) { IsDeterministic = true };
    public static readonly Fidelity Low = new("low", 0.001m) { IsDeterministic = true };

    private readonly County county;
    private readonly EventModel events;
    private readonly MarkovChain chain;
    private readonly (Scenario Scenario, double Weight)[] scenarios;

    protected CareProblem(ProblemContext context, CareOptions options, string? anchorsName)
    {
        county = new(context.Instance == 0 ? options : County.Hidden(options, new RandomStream(context.Instance)));
        (events, chain, scenarios) = (new(county), new(county), Scenario.Quadrature(options));

        // The relative variance of a replication falls in proportion to the number of people, unless the inputs are uncertain.
        var replications = scenarios.Length > 1 ? 1000 : (int)Math.Clamp(600_000.0 / (county.People + 1), 100, 1000);
        Info = new(county.Space)
        {
            Fidelities = [Fidelity.High, Medium, Low],
            Outputs = CostSum.OutputNames(county.Years),
            DefaultBudget = 500,
            Anchors = anchorsName is not null && context.Instance == 0
                ? Anchors.FromResource(typeof(CareProblem).Assembly, $"anchors/{anchorsName}.json")
                : null,
            Assessment = new() { Replications = replications / 10, FinalReplications = replications },
        };
    }

    public ProblemInfo Info { get; }

    /// <summary>The mean duration of a replication at the top fidelity, on the simulated clock.</summary>
    protected abstract double TopSeconds { get; }

    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration.Draw(TopSeconds, fidelity, random);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var plan = county.PlanOf(point.Span);
        if (fidelity.Name != Fidelity.High.Name)
        {
            return Expected(plan, fidelity).ToOutcome();
        }

        var tally = new CostSum(county);
        events.Run(plan, streams, tally);
        return tally.ToOutcome();
    }

    public Solution Solve()
    {
        var (continuous, whole) = new Planner(county, plan => Expected(plan, Low)).Solve();
        var (plan, relaxed, rows) = (county.PlanOf(whole), county.PlanOf(continuous), county.Options.BuildYears + 1);
        return new(Point.Of(whole), Low.Name, Expected(plan, Low).Objective)
        {
            RelaxedObjective = Expected(relaxed, Low).Objective,
            Table =
            [
                new("year", [.. Enumerable.Range(0, rows).Select(year => (double)year)]),
                new("homes", plan.Homes[..rows]),
                new("beds", plan.Beds[..rows]),
                new("continuousHomes", [.. relaxed.Homes[..rows].Select(homes => Math.Round(homes, 1))]),
                new("continuousBeds", [.. relaxed.Beds[..rows].Select(beds => Math.Round(beds, 1))]),
            ],
        };
    }

    private CostSum Expected(Plan plan, Fidelity fidelity)
    {
        var tally = new CostSum(county);
        foreach (var (scenario, weight) in scenarios)
        {
            tally.Weight = weight;
            if (fidelity.Name == Low.Name)
            {
                FluidModel.Run(county, plan, scenario, tally);
            }
            else
            {
                chain.Run(plan, scenario, tally);
            }
        }

        return tally;
    }
}
