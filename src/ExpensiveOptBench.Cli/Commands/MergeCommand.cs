namespace ExpensiveOptBench.Cli;

internal sealed class MergeCommand : Command
{
    private readonly Argument<string[]> shards = new("dir")
    {
        Description = "The folders that `eob run --shard` wrote.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = FolderOptions.Output("The folder for the whole study.");

    public MergeCommand()
        : base("merge", "Join the shards of a study, then print the leaderboard.")
    {
        Add(shards);
        Add(output);
        SetAction(parsed =>
        {
            ShardMerge.Merge(parsed.GetRequiredValue(shards), parsed.GetRequiredValue(output));
            using var results = ResultsFolder.Open(parsed.GetRequiredValue(output));
            return Conclusion.Publish(results);
        });
    }
}
