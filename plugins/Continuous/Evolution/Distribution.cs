namespace ExpensiveOptBench.Optimisers.Continuous;

/// <summary>A member of a generation.</summary>
/// <param name="Step">y, in units of the step size.</param>
/// <param name="Site">The feasible site that stands for it.</param>
/// <param name="Excess">The mean square of its distance from the feasible region, in standard deviations.</param>
/// <param name="IsInjected">Whether it came from the model, and was not drawn.</param>
internal sealed record Offspring(double[] Step, Site Site, double Excess, bool IsInjected);

/// <summary>The normal distribution N(m, σ²C) that CMA-ES adapts, stretched along integers by their margin.</summary>
internal sealed class Distribution(Box box, Strategy strategy, double[] mean, double stepSize)
{
    private readonly int d = box.Dimension;
    private readonly double[][] shape = [.. mean.Select((_, j) => Coordinates.Axis(mean.Length, j))];
    private readonly double[] stretch = [.. mean.Select(_ => 1.0)];
    private double[] stepPath = new double[mean.Length], shapePath = new double[mean.Length];
    private SymmetricEigen? axes;

    public double[] Mean { get; private set; } = [.. mean];

    public double StepSize { get; private set; } = stepSize;

    public int Generation { get; private set; }

    /// <summary>The standard deviation along the longest axis.</summary>
    public double Reach => StepSize * Math.Sqrt(Axes.Values[^1]);

    /// <summary>Whether rounding has taken over the shortest axis.</summary>
    public bool IsDegenerate => !(Axes.Values[0] > 1e-14 * Axes.Values[^1]);

    private SymmetricEigen Axes => axes ??= SymmetricEigen.Of(shape);

    public Offspring Draw(RandomStream random)
    {
        var step = new double[d];
        for (var k = 0; k < d; k++)
        {
            Vectors.Axpy(Math.Sqrt(Axes.Values[k]) * random.NextNormal(), Axes.Axes[k], step);
        }

        return At(step, isInjected: false);
    }

    /// <summary>A member on the way to a target, no farther out than a drawn one might be (Hansen 2011).</summary>
    public Offspring Towards(double[] target)
    {
        double[] step = [.. target.Select((x, j) => (x - Mean[j]) / (StepSize * stretch[j]))];
        var longest = Math.Sqrt(d) + (2.0 * d / (d + 2));
        return At(step.Times(Math.Min(1, longest / Whiten(step).Norm())), isInjected: true);
    }

    /// <summary>Learns from a generation, best first.</summary>
    public void Update(IReadOnlyList<Offspring> ranked)
    {
        var shift = new double[d];
        for (var i = 0; i < strategy.Parents; i++)
        {
            Vectors.Axpy(strategy.Weights[i], ranked[i].Step, shift);
        }

        Generation++;
        Mean = Mean.Plus(shift, StepSize);
        var (cs, cc) = (strategy.StepPathRate, strategy.ShapePathRate);
        stepPath = stepPath.Times(1 - cs).Plus(Whiten(shift), Math.Sqrt(cs * (2 - cs) * strategy.Mass));
        var length = stepPath.Norm() / strategy.ExpectedNorm;
        StepSize *= PortableMath.Exp(Math.Min(1, cs / strategy.Damping * (length - 1)));

        // While the step size is growing fast, the shape must not grow with it.
        var isStalled = length / Math.Sqrt(1 - PortableMath.Pow(1 - cs, 2 * (Generation + 1))) >= 1.4 + (2.0 / (d + 1));
        shapePath = shapePath.Times(1 - cc).Plus(shift, isStalled ? 0 : Math.Sqrt(cc * (2 - cc) * strategy.Mass));
        UpdateShape(ranked, lostVariance: isStalled ? cc * (2 - cc) : 0);
        KeepMargins();
    }

    private double[] Whiten(double[] step) => Axes.Apply(variance => 1 / Math.Sqrt(variance), step);

    private double Deviation(int j) => StepSize * stretch[j] * Math.Sqrt(shape[j][j]);

    private Offspring At(double[] step, bool isInjected)
    {
        double[] x = [.. step.Select((y, j) => Mean[j] + (StepSize * stretch[j] * y))];
        foreach (var j in box.Integers)
        {
            x[j] = Math.Clamp(x[j], box.Lower[j], box.Upper[j]);
        }

        double[] excess = [.. box.Confine(x).Select((confined, j) => (x[j] - confined) / Deviation(j))];
        return new(step, box.Snap(x), Vectors.Dot(excess, excess) / d, isInjected);
    }

    private void UpdateShape(IReadOnlyList<Offspring> ranked, double lostVariance)
    {
        var (c1, cMu) = (strategy.RankOneRate, strategy.RankMuRate);

        // A poor guess of the model says nothing against its direction.
        double[] weights = [.. strategy.Weights.Select((weight, i) => weight < 0 && ranked[i].IsInjected ? 0 : weight)];
        var kept = 1 + (c1 * lostVariance) - c1 - (cMu * weights.Sum());
        Array.ForEach(shape, row => Vectors.Scale(kept, row));
        AddToShape(c1, shapePath);
        foreach (var (weight, member) in weights.Zip(ranked))
        {
            var scale = weight < 0 ? d / (PortableMath.Pow(Whiten(member.Step).Norm(), 2) + 1e-8) : 1;
            AddToShape(cMu * weight * scale, member.Step);
        }

        // In many dimensions the shape changes so slowly that its axes last for several generations.
        if (Generation % (int)Math.Ceiling(0.1 / (d * (c1 + cMu))) == 0)
        {
            axes = null;
        }
    }

    private void AddToShape(double weight, double[] step)
    {
        for (var j = 0; j < d; j++)
        {
            Vectors.Axpy(weight * step[j], step, shape[j]);
        }
    }

    private void KeepMargins()
    {
        foreach (var j in box.Integers)
        {
            var (low, high) = box.Cell(j, Mean[j]);
            (Mean[j], var deviation) = Margin.Correct(Mean[j], Deviation(j), low, high, 1.0 / (d * strategy.Population));
            stretch[j] *= deviation / Deviation(j);
        }
    }
}
