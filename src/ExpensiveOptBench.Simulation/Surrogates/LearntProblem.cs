using ExpensiveOptBench.Simulation.Surrogates;

namespace ExpensiveOptBench.Simulation;

/// <summary>
/// A problem whose outcomes come from a model that <c>eob surrogate</c> has learnt: its mean, plus normal noise.
/// </summary>
public abstract class LearntProblem : IProblem, IExactMean
{
    private readonly IReadOnlyList<Response> responses;

    /// <summary>Reads a model.</summary>
    /// <param name="source">What to call the model in messages.</param>
    /// <param name="text">The content of its file.</param>
    /// <param name="anchors">Frozen anchors, if there are any.</param>
    /// <exception cref="InputException">The text is no such model.</exception>
    protected LearntProblem(string source, string text, Anchors? anchors = null)
    {
        var file = SurrogateFile.Parse(source, text);
        (Info, responses) = (file.Describe() with { Anchors = anchors }, file.Responses);
    }

    /// <inheritdoc/>
    public ProblemInfo Info { get; }

    /// <inheritdoc/>
    public Outcome Mean(Point point) => Respond(point, noise: null);

    /// <inheritdoc/>
    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Respond(point, streams["noise"]);

    private Outcome Respond(Point point, RandomStream? noise)
    {
        var features = Response.Features(Info.Space, point);
        var values = new double[responses.Count];
        for (var k = 0; k < values.Length; k++)
        {
            var (mean, sd) = responses[k].At(features);
            values[k] = noise?.Normal(mean, sd) ?? mean;
        }

        return new(values[0], values.AsSpan(1));
    }
}
