namespace ExpensiveOptBench.Problems.TestFunctions;

[Problem("branin", "1.0", "Branin's function of 2 variables, with three equal minima of 0.397887.", HasInstances = true)]
internal sealed class Branin(ProblemContext context, NoiseOptions options)
    : FormulaProblem("branin", context, options, Description)
{
    private static ProblemInfo Description => new(new([Variable.Continuous("x1", -5, 10), Variable.Continuous("x2", 0, 15)]))
    {
        Fidelities = Accuracy.Fidelities,
        DefaultBudget = 50,
    };

    protected override double Value(ReadOnlySpan<double> x, Fidelity fidelity)
    {
        var curvature = (5.1 / (4 * Math.PI * Math.PI)) - Accuracy.Bias(fidelity);
        var valley = x[1] - (curvature * x[0] * x[0]) + (5 * x[0] / Math.PI) - 6;
        return (valley * valley) + (10 * (1 - (1 / (8 * Math.PI))) * PortableMath.Cos(x[0])) + 10;
    }
}
