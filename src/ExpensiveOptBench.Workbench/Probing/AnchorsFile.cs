using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>Frozen anchors as <see cref="Anchors.Parse"/> reads them, with the command that made them.</summary>
internal static class AnchorsFile
{
    private const int CellsPerLine = 100;

    public static string Of(ProblemEntry problem, Anchors anchors, string command) => JsonSerializer.Serialize(
        new
        {
            Problem = problem.Id,
            problem.Version,
            Command = command,
            anchors.Baseline,
            anchors.Best,
            anchors.BestPoint,
            Region = anchors.Region?.Chunk(problem.Threshold!.Axes?[^1].Count ?? CellsPerLine).Select(ProblemDescription.Cells),
        },
        Manifest.Json);
}
