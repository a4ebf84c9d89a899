namespace ExpensiveOptBench.Cli.Commands;

/// <summary>What several steps of a competition take.</summary>
internal static class CompetitionOptions
{
    public static Argument<string> Practice() => new("practice") { Description = "The practice study's file." };

    public static Option<string> Secret(bool required = true) =>
        new("--secret") { Description = "The secret's file.", HelpName = "file", Required = required };

    public static Option<string> Entries() =>
        new("--entries") { Description = "The folder that holds one folder for each entry.", HelpName = "dir", Required = true };

    public static Option<string[]> Runtimes() => new("--runtime")
    {
        Description = "A folder that entries may use, in place of the study's runtimes. Give it once for each, in their order.",
        HelpName = "dir",
    };

    /// <summary>The full paths of the folders that an option names.</summary>
    public static List<string> Folders(ParseResult parsed, Option<string[]> option) =>
    [
        .. (parsed.GetValue(option) ?? []).Select(path => Directory.Exists(path)
            ? Path.GetFullPath(path)
            : throw new InputException($"{option.Name} {path}: there is no such folder. Correct the path.")),
    ];

    /// <summary>The study's file, also where its folder was given.</summary>
    public static string FileOf(string study) =>
        Directory.Exists(study) ? Path.Combine(study, Runner.Studies.StudyFile.UsualName) : study;

    /// <summary>Runs a study under a progress bar. An interruption ends it with an exception.</summary>
    public static ResultsFolder Execute(Study study, RunSettings settings, int failuresShown)
    {
        using var interruption = new Interruption();
        using var display = new ProgressDisplay { FailuresShown = failuresShown };
        return study.Run(settings with { Isolated = StudyWorker.IsAvailable, Progress = display.Show }, interruption.Token);
    }

    /// <summary>Null if none was given, so that the runner fills the cores.</summary>
    public static int? Stated(ParseResult parsed, Option<int> workers) =>
        parsed.GetResult(workers) is { Implicit: false } ? parsed.GetValue(workers) : null;
}
