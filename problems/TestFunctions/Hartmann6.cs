namespace ExpensiveOptBench.Problems.TestFunctions;

[Problem(
    "hartmann6",
    "1.0",
    "Hartmann's function of 6 variables, with minimum -3.32237 and a decoy at -3.203.",
    HasInstances = true)]
internal sealed class Hartmann6(ProblemContext context, NoiseOptions options)
    : FormulaProblem("hartmann6", context, options, Description)
{
    private static readonly (double Depth, double[] Steepness, double[] Centre)[] Wells =
    [
        (1, [10, 3, 17, 3.5, 1.7, 8], [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886]),
        (1.2, [0.05, 10, 17, 0.1, 8, 14], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991]),
        (3, [3, 3.5, 1.7, 10, 17, 8], [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650]),
        (3.2, [17, 8, 0.05, 10, 0.1, 14], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381]),
    ];

    private static ProblemInfo Description => new(new(Enumerable.Range(1, 6).Select(j => Variable.Continuous($"x{j}", 0, 1))))
    {
        Fidelities = Accuracy.Fidelities,
        DefaultBudget = 100,
    };

    protected override double Value(ReadOnlySpan<double> x, Fidelity fidelity)
    {
        var value = 0.0;
        for (var well = 0; well < Wells.Length; well++)
        {
            var (depth, steepness, centre) = Wells[well];
            var distance = 0.0;
            for (var j = 0; j < x.Length; j++)
            {
                distance += steepness[j] * (x[j] - centre[j]) * (x[j] - centre[j]);
            }

            value -= (depth - (well == 0 ? Accuracy.Bias(fidelity) : 0)) * PortableMath.Exp(-distance);
        }

        return value;
    }
}
