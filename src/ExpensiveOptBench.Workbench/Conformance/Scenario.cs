using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Conformance;

/// <summary>One way to pose a scenario. Every kind of method can enter at least one.</summary>
internal sealed record Form(bool IsThreshold, bool HasCheapFidelity)
{
    public static IReadOnlyList<Form> All { get; } = [new(false, false), new(false, true), new(true, false), new(true, true)];
}

/// <summary>A small problem that is awkward in one way. Its objective sees points in the unit cube.</summary>
internal sealed record Scenario(string Name, Space Space, Func<double[], double> Objective)
{
    private static readonly Space Square = new([Variable.Continuous("a", -1, 2), Variable.Continuous("b", 0, 10)]);

    /// <summary>A smooth bowl, lowest at 0.</summary>
    public static Scenario Plain { get; } = new("continuous variables", Square, Bowl);

    public static IReadOnlyList<Scenario> All { get; } =
    [
        Plain,
        new("integer variables", new([Variable.Integer("m", -5, 20), Variable.Integer("n", 1, 1000, Scale.Log)]), Bowl),
        new(
            "mixed variables",
            new([Variable.Continuous("a", 0, 1), Variable.Integer("n", 0, 9), Variable.Categorical("c", "x", "y", "z")]),
            Bowl),
        new(
            "only categories",
            new([Variable.Categorical("c", "x", "y", "z"), Variable.Categorical("d", "p", "q", "r", "s")]),
            Bowl),
        new("a space of four points", new([Variable.Integer("m", 0, 1), Variable.Integer("n", 0, 1)]), Bowl),
        new(
            "equal bounds",
            new([Variable.Continuous("a", 2, 2), Variable.Continuous("b", 0, 1), Variable.Integer("n", 3, 3)]),
            Bowl),
        new("a space of one point", new([Variable.Continuous("a", 2, 2)]), Bowl),
        new(
            "a log range from 1e-19 to 1e-14",
            new([Variable.Continuous("a", 1e-19, 1e-14, Scale.Log), Variable.Continuous("b", 0, 1)]),
            Bowl),
        new("300 variables", new(Many(300, name => Variable.Continuous(name, 0, 1))), Bowl),
        new(
            "tight linear constraints",
            new(Many(6, name => Variable.Integer(name, 0, 200)), [LinearConstraint.AtMost("sum", [3, 2, 1, 1, 2, 3], 120)]),
            Bowl),
        new(
            "an equality",
            new(Many(3, name => Variable.Continuous(name, 0, 1)), [LinearConstraint.EqualTo("sum", [1, 1, 1], 1)]),
            Bowl),
        new("noise", Square, Bowl) { Noise = 0.1 },
        new("a stochastic constraint", Square, Bowl) { Noise = 0.02, IsConstrained = true },
        new("an optimum on a bound", Square, unit => unit[0] - unit[1]),
        new("a constant objective", Square, _ => 7),
        new("values near 1e-18", Square, unit => 1e-18 * (1 + Bowl(unit))),
        new("values near 1e200", Square, unit => 1e200 * (1 + Bowl(unit))),
        new("NaN or infinity in part of the box", Square, unit => unit[0] > 0.7 ? double.NaN
            : unit[1] > 0.8 ? double.PositiveInfinity
            : Bowl(unit)),
        new("every evaluation failing", Square, _ => double.NaN),
        new("a budget of 1", Square, Bowl) { Budget = 1 },
    ];

    public decimal Budget { get; init; } = 30;

    public double Noise { get; init; }

    /// <summary>Whether the first variable's unit position must have a mean of at least one half.</summary>
    public bool IsConstrained { get; init; }

    public static double Bowl(double[] unit) => unit.Average(position => PortableMath.Pow(position - 0.3, 2));

    public ProblemSetup As(Form form, int checkpoints = 4) =>
        new(new Simulator(this, form.IsThreshold, form.HasCheapFidelity, checkpoints), "check", Budget);

    private static IEnumerable<Variable> Many(int count, Func<string, Variable> create) =>
        Enumerable.Range(1, count).Select(n => create($"x{n}"));

    private sealed class Simulator(Scenario scenario, bool threshold, bool cheap, int checkpoints) : IProblem, ITimed
    {
        public ProblemInfo Info { get; } =
            new(scenario.Space)
            {
                Goal = threshold ? Goal.Threshold : Goal.Minimise,
                Threshold = threshold ? Threshold.OnGrid(scenario.Space, Target(scenario), 225) : null,
                Fidelities =
                [
                    .. new[] { Fidelity.High, new Fidelity("low", 0.1m) }
                        .Take(cheap ? 2 : 1)
                        .Select(fidelity => fidelity with { IsDeterministic = scenario.Noise == 0 || fidelity.Cost < 1 }),
                ],
                Outputs = scenario.IsConstrained ? ["shortfall"] : [],
                StochasticConstraints = scenario.IsConstrained ? [new("shortfall", 0.5)] : [],
                Assessment = new() { Checkpoints = checkpoints },
            };

        public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
        {
            var unit = scenario.Space.ToUnit(point);
            var noise = fidelity.IsDeterministic ? 0 : scenario.Noise * streams["noise"].NextNormal();
            var objective = scenario.Objective(fidelity.Cost < 1 ? [.. unit.Select(position => 0.95 * position)] : unit) + noise;
            return scenario.IsConstrained ? new Outcome(objective, 1 - unit[0] + noise) : objective;
        }

        // So uneven that results often arrive in another order than that of their requests.
        public double Seconds(Point point, Fidelity fidelity, RandomStream random) =>
            (double)fidelity.Cost * random.NextDouble(0.1, 2);

        private static double Target(Scenario scenario) =>
            scenario.Objective([.. scenario.Space.Variables.Select(_ => 0.55)]) is var value && double.IsFinite(value)
                ? value
                : 0;
    }
}
