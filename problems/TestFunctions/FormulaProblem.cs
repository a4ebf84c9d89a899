using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.TestFunctions;

internal record NoiseOptions
{
    [Range(0, 1e100)]
    [Description("The standard deviation of normal noise added at every fidelity.")]
    public double NoiseSd { get; init; }
}

/// <summary>
/// A function in closed form, with cheaper versions, optional noise, and hidden instances that move its optimum.
/// </summary>
internal abstract class FormulaProblem : IProblem, IExactMean
{
    private readonly double noiseSd;
    private readonly double[]? oddsFactors;

    protected FormulaProblem(string id, ProblemContext context, NoiseOptions options, ProblemInfo info)
    {
        noiseSd = options.NoiseSd;
        Info = info with
        {
            Fidelities = [.. info.Fidelities.Select(fidelity => fidelity with { IsDeterministic = noiseSd == 0 })],

            // No option changes the mean at the top fidelity.
            Anchors = FrozenAnchors.Of(id, context),
        };
        if (context.Instance != 0)
        {
            var random = new RandomStream(context.Instance);
            oddsFactors =
                [.. info.Space.Variables
                    .Select(_ => PortableMath.Exp(random.NextDouble(0.5, 1.2) * ((2 * random.NextInt(2)) - 1)))];
        }
    }

    public ProblemInfo Info { get; }

    public Outcome Mean(Point point) => Value(Shifted(point), Info.Fidelities[0]);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) =>
        Value(Shifted(point), fidelity) + (noiseSd > 0 ? streams["noise"].Normal(0, noiseSd) : 0);

    protected abstract double Value(ReadOnlySpan<double> x, Fidelity fidelity);

    // Multiplying the odds of each coordinate maps the box smoothly onto itself, so the optimum moves but keeps its value.
    // A plain translation would let in lower values from outside the box.
    private ReadOnlySpan<double> Shifted(Point point)
    {
        if (oddsFactors is null)
        {
            return point.Span;
        }

        var x = point.ToArray();
        for (var j = 0; j < x.Length; j++)
        {
            var variable = Info.Space.Variables[j];
            var (below, above) = (oddsFactors[j] * (x[j] - variable.Min), variable.Max - x[j]);
            x[j] = variable.Nearest(variable.Min + ((variable.Max - variable.Min) * below / (below + above)));
        }

        return x;
    }
}
