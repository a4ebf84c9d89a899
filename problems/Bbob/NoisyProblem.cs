using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Bbob;

internal sealed record NoisyOptions
{
    [Range(NoisyProblem.First, NoisyProblem.Last)]
    [Description("COCO's number of the function. Each three in a row have Gaussian, uniform and Cauchy noise.")]
    public int Function { get; init; } = NoisyProblem.First;

    [Range(2, Statement.MostDimensions)]
    [Description("The number of variables. Published runs have 2, 3, 5, 10, 20 or 40.")]
    public int Dimension { get; init; } = 5;
}

[Problem(Id, "1.0", "COCO's 30 noisy functions, judged by their values without the noise.", HasInstances = true)]
internal sealed class NoisyProblem : IProblem, IExactMean
{
    public const int First = 101, Last = 130;

    private const string Id = "bbob-noisy";
    private const int FirstSevere = 107, FirstMultimodal = 122;

    // COCO adds this so that luck alone cannot take an observation below its final target.
    private const double Lift = 1.01e-8;

    // Each serves three functions in a row.
    private static readonly Function[] Bases =
    [
        Function.Of(1),
        Function.Of(8),
        Function.Of(1),
        Function.Of(8),
        Function.Of(7),
        Function.Of(10) with { Build = instance => IllConditioned.Ellipsoid(instance, condition: 1e4) },
        Function.Of(14),
        Function.Of(17),
        Function.Of(19) with { Build = instance => Multimodal.GriewankRosenbrock(instance, height: 1) },
        Function.Of(21),
    ];

    private readonly Landscape landscape;
    private readonly double offset;
    private readonly Noise noise;

    public NoisyProblem(ProblemContext context, NoisyOptions options)
    {
        var (triple, model) = Math.DivRem(options.Function - First, 3);
        var function = Bases[triple];
        var instance = function.Draw(options.Dimension, context.Instance);
        (landscape, offset) = (function.Build(instance) with { Penalty = 100 }, instance.Offset());
        noise = new((NoiseModel)model, options.Function >= FirstSevere, options.Dimension);
        var name = $"{function.Name}{(noise.IsSevere ? "" : "Moderate")}{noise.Model}";
        Info = Statement.Of(Statement.Box(options.Dimension), this, landscape.Optimum, offset) with
        {
            Fidelities = [Fidelity.High],
            DefaultBudget = 100 * options.Dimension,
            Group = options.Function switch
            {
                < FirstSevere => "moderate noise",
                < FirstMultimodal => "severe noise",
                _ => "severe noise and multimodal",
            },
            PublishedAs = new(Id, options.Function, name, instance.CocoNumber),
        };
    }

    public ProblemInfo Info { get; }

    /// <summary>Every model of noise is biased, and under Cauchy's there is no mean at all.</summary>
    public bool IsNoiseFreeValue => true;

    public Outcome Mean(Point point) => landscape.Gap(point.Span) + offset + landscape.PenaltyAt(point.Span);

    // Points that shared a draw would keep their true order, so common random numbers would undo the noise.
    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var key = streams["noise"].NextUInt64();
        foreach (var v in point.Span)
        {
            key = StreamKey.Derive(key, v == 0 ? 0 : BitConverter.DoubleToInt64Bits(v));
        }

        var random = new RandomStream(key);
        return Observe(point, random.NextDouble, random.NextNormal);
    }

    public double Observe(Point point, Func<double> uniform, Func<double> normal)
    {
        // COCO takes the offset off again, which rounds a tiny gap. Uniform noise magnifies that enough to tell.
        var gap = landscape.Gap(point.Span) + offset - offset;
        return noise.Disturb(gap, uniform, normal) + Lift + offset + landscape.PenaltyAt(point.Span);
    }
}
