using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.Runner.Tests;

public sealed class FreshStartTests : IDisposable
{
    private static readonly RunSettings Fresh = new() { Workers = 1, Fresh = true };

    private readonly Workshop workshop = new();

    public void Dispose() => workshop.Dispose();

    [Fact]
    public void Each_fresh_start_keeps_the_last_results_whole_beside_the_new()
    {
        var first = workshop.Run(StudyOf(1), settings: Fresh);
        File.WriteAllText(workshop.PathTo("out/notes.txt"), "mine");
        var second = workshop.Run(StudyOf(2), settings: Fresh);
        workshop.Run(StudyOf(3), settings: Fresh);
        var calls = workshop.Calls.Count;

        Assert.Equal(first.Content, workshop.Run(StudyOf(1), "out.old-1").Content);
        Assert.Equal(second.Content, workshop.Run(StudyOf(2), "out.old-2").Content);
        Assert.Equal(calls, workshop.Calls.Count);
        Assert.Equal("mine", File.ReadAllText(workshop.PathTo("out.old-1/notes.txt")));
    }

    [Fact]
    public void A_folder_in_use_is_not_moved()
    {
        workshop.Run(StudyOf(1));
        using var held = FolderLock.Acquire(workshop.PathTo("out"));

        Assert.Contains("in use", Assert.Throws<ResultsException>(() => workshop.Run(StudyOf(2), settings: Fresh)).Message);
        Assert.False(Path.Exists(workshop.PathTo("out.old-1")));
    }

    [Fact]
    public void Another_programs_folder_is_not_moved()
    {
        Directory.CreateDirectory(workshop.PathTo("out"));
        File.WriteAllText(workshop.PathTo("out/manifest.json"), """{ "icons": [] }""");

        Assert.Throws<ResultsException>(() => workshop.Run(StudyOf(1), settings: Fresh));
        Assert.True(File.Exists(workshop.PathTo("out/manifest.json")));
    }

    [Fact]
    public void The_studys_own_folder_is_not_moved()
    {
        workshop.Run(StudyOf(1), ".");

        var error = Assert.Throws<ResultsException>(() => workshop.Run(StudyOf(2), ".", Fresh));

        Assert.Contains("holds the study file", error.Message);
    }

    private static string StudyOf(int seed) =>
        $""" "seed": {seed}, "repeats": 1, "budget": 3, "problems": ["ramp"], "optimisers": ["walker"] """;
}
