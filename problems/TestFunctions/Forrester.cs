namespace ExpensiveOptBench.Problems.TestFunctions;

[Problem(
    "forrester",
    "1.0",
    "Forrester's function of 1 variable, whose cheap model prefers the wrong valley.",
    HasInstances = true)]
internal sealed class Forrester(ProblemContext context, NoiseOptions options)
    : FormulaProblem("forrester", context, options, Description)
{
    private static ProblemInfo Description => new(new([Variable.Continuous("x", 0, 1)]))
    {
        Fidelities = [Fidelity.High, new("low", 0.1m)],
        DefaultBudget = 15,
    };

    protected override double Value(ReadOnlySpan<double> x, Fidelity fidelity)
    {
        var high = ((6 * x[0]) - 2) * ((6 * x[0]) - 2) * PortableMath.Sin((12 * x[0]) - 4);
        return fidelity.Name == "low" ? (high / 2) + (10 * (x[0] - 0.5)) - 5 : high;
    }
}
