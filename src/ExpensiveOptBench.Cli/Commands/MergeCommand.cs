using ExpensiveOptBench.Workbench.Probing;

namespace ExpensiveOptBench.Cli.Commands;

internal sealed class MergeCommand : Command
{
    private readonly Argument<string[]> shards = new("dir")
    {
        Description = "The folders that `eob run --shard` wrote.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> output = FolderOptions.Output("The folder for the whole study.");
    private readonly Option<bool> noPlayoff = new("--no-playoff")
    {
        Description = "Simulate nothing. The best plans then wait until the study is run into the folder.",
    };

    public MergeCommand()
        : base("merge", "Join the shards of a study, simulate its best plans again, then print the leaderboard.")
    {
        Add(shards);
        Add(output);
        Add(noPlayoff);
        Add(CommonOptions.InProcess);
        SetAction(Run);
    }

    // The merge has succeeded whatever happens here, and the report says if the best plans are still to be valued.
    private static void HoldPlayoffs(string folder)
    {
        using var interruption = new Interruption();
        using var display = new ProgressDisplay();
        try
        {
            var settings = new RunSettings { Isolated = StudyWorker.IsAvailable, Progress = display.Show };
            StoredStudy.HoldPlayoffs(folder, settings, interruption.Token);
        }
        catch (Exception error)
            when (error is InputException or ResultsException or StudyStoppedException or OperationCanceledException)
        {
            Terminal.Warn([$"the best plans could not be simulated again here. {error.Message}"]);
        }
    }

    private int Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(output);
        var merged = ShardMerge.Merge(parsed.GetRequiredValue(shards), folder);
        if (!parsed.GetValue(noPlayoff))
        {
            HoldPlayoffs(folder);
        }

        using var results = ResultsFolder.Open(folder);
        return Conclusion.Publish(results, ["run", merged.StudyPathFrom(folder), "--out", folder, "--retry-failed"]);
    }
}
