using System.ComponentModel;

namespace ExpensiveOptBench.Optimisers.External;

internal sealed record EntryOptions
{
    [EntryFolder]
    [Description("The entry's folder, which holds an entry.json or a built optimiser. All that it holds is hashed.")]
    public required string Folder { get; init; }
}

/// <summary>The runner reads the entry and confines it, so only the protocol is left to do here.</summary>
[Optimiser("entry", "1.0", "A stranger's program or DLL, in a process of its own and in a sandbox.",
    EntersAnyGoal = true, DependsOnPlatform = true)]
internal sealed class EntryOptimiser : ProgramOptimiser
{
    public EntryOptimiser(OptimiserContext context, EntryOptions options)
        : base(context, Start(context, context.Entry ?? throw new InputException($"Only a study can run {options.Folder}.")))
    {
    }

    // An entry may ask to be given up sooner, but never later.
    private static Caller Start(OptimiserContext context, EntryProgram entry) => new(
        context,
        new(entry.Command(ChildProgram.PythonFolder), entry.Folder, Numbered.Marker(), Wire.Json)
        {
            Entry = entry,
            Environment = new Dictionary<string, string> { ["PYTHONDONTWRITEBYTECODE"] = "1" },
        },
        context.TimeLimit is not null || entry.ReplySeconds < Patience.DefaultReplySeconds ? entry.ReplySeconds : null);
}
