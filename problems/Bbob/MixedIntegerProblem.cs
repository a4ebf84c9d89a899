using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Bbob;

internal sealed record MixedIntegerOptions : IValidatableObject
{
    [Range(1, Bbob.Function.Count)]
    [Description("COCO's number of the function.")]
    public int Function { get; init; } = 1;

    [Range(MixedIntegerProblem.Blocks, Statement.MostDimensions)]
    [Description("The number of variables, a multiple of 5. Published runs have 5, 10, 20 or 40.")]
    public int Dimension { get; init; } = 5;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Dimension % MixedIntegerProblem.Blocks != 0)
        {
            yield return new(
                $"\"dimension\" is {Dimension}, but the variables come in five equal blocks. Give a multiple of 5.",
                [nameof(Dimension)]);
        }
    }
}

/// <summary>Tušar, Brockhoff and Hansen (2019). The blocks have 2, 4, 8 and 16 whole values, and the last is real.</summary>
[Problem(Id, "1.0", "COCO's 24 functions with four fifths of their variables whole numbers.", HasInstances = true)]
internal sealed class MixedIntegerProblem : IProblem, IExactMean
{
    public const int Blocks = 5;

    private const string Id = "bbob-mixint";

    private readonly Landscape landscape;
    private readonly double offset, factor;

    // For each integer variable, the coordinates that its values stand for.
    private readonly double[][] levels;

    public MixedIntegerProblem(ProblemContext context, MixedIntegerOptions options)
    {
        var function = Function.Of(options.Function);
        var instance = function.Draw(options.Dimension, context.Instance);
        (landscape, offset, factor) = (function.Build(instance), instance.Offset(), function.MixedFactor);

        var blockSize = options.Dimension / Blocks;
        double[] optimum = [.. landscape.Optimum];
        levels = new double[options.Dimension - blockSize][];
        for (var i = 0; i < levels.Length; i++)
        {
            (levels[i], optimum[i]) = LevelsThrough(landscape.Optimum[i], count: 2 << (i / blockSize));
        }

        var space = new Space(optimum.Select((_, i) =>
            i < levels.Length ? Variable.Integer(Statement.Name(i), 0, levels[i].Length - 1) : Statement.Real(i)));
        Info = Statement.Of(space, this, optimum, factor * offset) with
        {
            Group = function.Group,
            PublishedAs = new(Id, function.Number, function.Name, instance.CocoNumber),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Mean(Point point)
    {
        var x = point.ToArray();
        for (var i = 0; i < levels.Length; i++)
        {
            x[i] = levels[i][Nearest(x[i], levels[i].Length)];
        }

        return factor * (landscape.Gap(x) + offset + landscape.PenaltyAt(x));
    }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Mean(point);

    // Evenly spaced inside (-4, 4), and then moved together so that the nearest falls on the optimum.
    private static (double[] Levels, int Best) LevelsThrough(double optimum, int count)
    {
        var lowest = -4 + (8.0 / (count + 1));
        var range = -2 * lowest;
        double Level(int k) => lowest + (range * k / (count - 1));

        // COCO's small addition settles an optimum that lies half way between two levels.
        var best = Nearest(((count - 1) * (optimum - lowest) / range) + 1e-7, count);
        return ([.. Enumerable.Range(0, count).Select(k => Level(k) - (Level(best) - optimum))], best);
    }

    private static int Nearest(double v, int count) => (int)Math.Clamp(Transforms.Round(v), 0, count - 1);
}
