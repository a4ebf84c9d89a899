namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>A method for noisy problems. Gains are then uncertain themselves, so its claim follows them only gently.</summary>
internal abstract class NoisyMethod(string name) : Method(name)
{
    protected const int Candidates = 20;
    protected const double Optimism = 2;

    public override double Claim => Success + 0.05;
}

/// <summary>The gradient method: the point that tells most about the slope at the incumbent.</summary>
internal sealed class GradientProbe(Archive archive, Incumbent incumbent) : NoisyMethod("gradient")
{
    // A gradient pays only some steps later, when it has been seen in enough directions.
    public override double Claim => 2 * base.Claim;

    public override Point? Propose() =>
        incumbent.Surroundings(Candidates).MaxBy(point => incumbent.Model.GradientInformation(point, archive.Path));
}

/// <summary>
/// The local method: the most promising point ahead of the incumbent, downhill or the way that it has been going. Steps across a
/// valley say little of how far it runs. Every other time, points all around compete too.
/// </summary>
internal sealed class LineProbe(Archive archive, Incumbent incumbent) : NoisyMethod("local")
{
    private int turns;

    public override Point? Propose()
    {
        var frame = incumbent.Model.Frame;
        var z = frame.Of(incumbent.Point);
        var ahead = Enumerable.Range(0, Candidates / 2)
            .Select(k => Frame.Normalised(k % 2 == 0 ? Frame.Along(z, -1, frame.Of(Earlier())) : incumbent.Downhill))
            .Select(direction => incumbent.Inside(frame.FeaturesAt(Frame.Along(z, archive.LogUniform(0.3, 3), direction))))
            .Where(archive.IsWorthTrying);
        return ahead.Concat(incumbent.Surroundings(turns++ % 2 * Candidates))
            .MinBy(point => incumbent.Model.Bound(point, -Optimism));
    }

    // More often a recent answer than an old one.
    private Point Earlier()
    {
        var age = archive.Random.NextDouble();
        return incumbent.Trail[^(1 + (int)(age * age * incumbent.Trail.Count))];
    }
}
