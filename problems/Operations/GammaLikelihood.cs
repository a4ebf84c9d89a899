namespace ExpensiveOptBench.Problems.Operations;

/// <summary>
/// SimOpt's PARAMESTI-1, by Pasupathy and Henderson (2007). An observation is a pair: y2 is gamma with shape x2, and y1 is gamma
/// with shape x1 y2. The objective is the log likelihood of one observation, whose mean is greatest at the true x.
/// </summary>
[Problem(Id, "1.0", "Estimate two gamma shapes by their likelihood (SimOpt's PARAMESTI-1).", HasInstances = true)]
internal sealed class GammaLikelihood : IProblem, IExactMean
{
    private const string Id = "gamma-likelihood";

    // The range of ln y2 outside which no instance has any weight, and the trapezoid rule's step within it.
    private const double LeastLog = -12, GreatestLog = 4.5, Step = 0.125;

    private readonly double trueX1, trueX2;

    public GammaLikelihood(ProblemContext context)
    {
        var hidden = new HiddenFactors(context);
        (trueX1, trueX2) = (hidden.Redrawn(2, min: 1, max: 8), hidden.Redrawn(5, min: 4, max: 9));
        Info = new(Statement.Cube("x", 2, 0.1, 10, start: 1))
        {
            Goal = Goal.Maximise,
            Group = "estimation",
            DefaultBudget = Statement.Budget,
            Anchors = Statement.FrozenAnchors(Id, context),
        };
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var y2 = streams["y2"].Gamma(trueX2, 1);
        var y1 = streams["y1"].Gamma(trueX1 * y2, 1);
        return LogDensity(point[1], y2, PortableMath.Log(y2)) + LogDensity(point[0] * y2, y1, PortableMath.Log(y1));
    }

    /// <summary>Given y2, the means of y1 and of its logarithm are known. That leaves one integral, over ln y2.</summary>
    public Outcome Mean(Point point)
    {
        var mean = 0.0;
        for (var logY2 = LeastLog; logY2 <= GreatestLog; logY2 += Step)
        {
            var y2 = PortableMath.Exp(logY2);
            var weight = Step * y2 * PortableMath.Exp(LogDensity(trueX2, y2, logY2));
            var (meanY1, meanLogY1) = (trueX1 * y2, GammaFunction.Digamma(trueX1 * y2));
            mean += weight * (LogDensity(point[1], y2, logY2) + LogDensity(point[0] * y2, meanY1, meanLogY1));
        }

        return mean;
    }

    private static double LogDensity(double shape, double y, double logY) => ((shape - 1) * logY) - y - GammaFunction.Log(shape);
}
