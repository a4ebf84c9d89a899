using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>A team's own check: its entry is frozen as the organiser would, and put into the practice study.</summary>
internal sealed class Tryout : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eob-");

    /// <param name="practice">The published study.</param>
    /// <param name="entry">The folder that the team means to send.</param>
    /// <param name="isFull">Whether to make every repeat, with the baselines; else one of the entry alone.</param>
    /// <param name="runtimes">The team's folders in place of the organiser's; empty to use those that this machine has.</param>
    /// <exception cref="InputException">The organiser would refuse the entry.</exception>
    public Tryout(Study practice, string entry, bool isFull, IReadOnlyList<string> runtimes)
    {
        try
        {
            var present = Runtimes.Of(practice).ToLookup(Directory.Exists);
            Lacking = runtimes.Count > 0 ? [] : [.. present[false]];
            var root = Runtimes.Put(runtimes.Count > 0 ? runtimes : [.. present[true]], practice.Definition.Root);
            var copy = Path.Combine(scratch.FullName, "sent");
            Hash = Freeze(entry, copy);
            Study = isFull
                ? EntryStudy.Beside(root, practice, Label, copy)
                : EntryStudy.Alone(root.With("repeats", SourceNode.From(1)), practice, Label, copy);
        }
        catch
        {
            scratch.Delete(recursive: true);
            throw;
        }
    }

    public static string Label => "your entry";

    /// <summary>The hash by which the site will list the submission.</summary>
    public string Hash { get; }

    public Study Study { get; }

    /// <summary>The organiser's runtimes, without which the entry is tried.</summary>
    public IReadOnlyList<string> Lacking { get; }

    /// <summary>A results folder that goes with this object.</summary>
    public string Folder => Path.Combine(scratch.FullName, "results");

    /// <summary>The settings by which the entry's first run on each problem is made a second time.</summary>
    public RunSettings Again(RunSettings first) =>
        first with { Folder = Path.Combine(scratch.FullName, "again"), Only = run => run.Optimiser == Label && run.Repeat == 0 };

    public void Dispose()
    {
        Study.Dispose();
        scratch.Delete(recursive: true);
    }

    private static string Freeze(string entry, string copy)
    {
        try
        {
            return Directory.Exists(entry)
                ? new SentFiles(entry).CopyTo(copy).Hash
                : throw new InputException("There is no such folder. Give the one that you mean to send.");
        }
        catch (InputException refusal)
        {
            throw new InputException($"{entry}: {refusal.Message}", refusal);
        }
    }
}
