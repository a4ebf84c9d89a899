using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.TestFunctions;

internal sealed record SinePeaksOptions : NoiseOptions
{
    [Range(-100.0, 100.0)]
    [Description("How far the cheap model's peaks lie from the true ones: 0 is faithful, 1.2 rough and 5 misleading.")]
    public double LowShift { get; init; }
}

[Problem(
    "sine-peaks",
    "1.0",
    "Nine narrow valleys on 1,001 points, with a cheap model that can be made to mislead.",
    HasInstances = true)]
internal sealed class SinePeaks(ProblemContext context, SinePeaksOptions options)
    : FormulaProblem("sine-peaks", context, options, Description)
{
    private readonly double lowShift = options.LowShift;

    private static ProblemInfo Description => new(new([Variable.Integer("tenths", 0, 1000)]))
    {
        Fidelities = [Fidelity.High, new("low", 0.001m)],
        DefaultBudget = 100,
    };

    protected override double Value(ReadOnlySpan<double> x, Fidelity fidelity) =>
        fidelity.Name == "low" ? Peaks(x[0] / 10, lowShift) : Peaks(x[0] / 10, 0) - Trend(x[0] / 10);

    private static double Peaks(double x, double shift) =>
        -PortableMath.Pow(PortableMath.SinPi(0.09 * (x - shift)), 6) / PortableMath.Exp2(2 * PortableMath.Pow((x - 10) / 80, 2));

    private static double Trend(double x) =>
        (0.1 * PortableMath.CosPi(0.5 * x)) + (0.5 * PortableMath.Pow((x - 40) / 60, 2))
        + (0.4 * PortableMath.SinPi((x + 10) / 100));
}
