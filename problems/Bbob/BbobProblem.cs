using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Bbob;

internal sealed record BbobOptions
{
    [Range(1, Bbob.Function.Count)]
    [Description("COCO's number of the function.")]
    public int Function { get; init; } = 1;

    [Range(2, Statement.MostDimensions)]
    [Description("The number of variables. Published runs have 2, 3, 5, 10, 20 or 40.")]
    public int Dimension { get; init; } = 5;
}

[Problem(Id, "1.0", "COCO's 24 noiseless functions, with its own instances and known optima.", HasInstances = true)]
internal sealed class BbobProblem : IProblem, IExactMean
{
    private const string Id = "bbob";

    private readonly Landscape landscape;
    private readonly double offset;

    public BbobProblem(ProblemContext context, BbobOptions options)
    {
        var function = Function.Of(options.Function);
        var instance = function.Draw(options.Dimension, context.Instance);
        (landscape, offset) = (function.Build(instance), instance.Offset());
        Info = Statement.Of(Statement.Box(options.Dimension), this, landscape.Optimum, offset) with
        {
            Group = function.Group,
            PublishedAs = new(Id, function.Number, function.Name, instance.CocoNumber),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Mean(Point point) => landscape.Gap(point.Span) + offset + landscape.PenaltyAt(point.Span);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Mean(point);
}
