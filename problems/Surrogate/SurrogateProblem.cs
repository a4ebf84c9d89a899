using System.ComponentModel;

namespace ExpensiveOptBench.Problems.Surrogate;

internal sealed record SurrogateOptions
{
    [DataFile]
    [Description("A file written by `eob surrogate`.")]
    public required string Model { get; init; }
}

[Problem("surrogate", "1.0", "A cheap stand-in for any problem, learnt from a log by `eob surrogate`.")]
internal sealed class SurrogateProblem(SurrogateOptions options)
    : LearntProblem(options.Model, TextFile.Read(options.Model, LargestModel))
{
    private const int LargestModel = 100 << 20;
}
