using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Competitions;

/// <summary>A team's own check: its entry is frozen as the organiser would, and put into the practice study.</summary>
internal sealed class Tryout : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eob-");

    /// <param name="practice">The published study.</param>
    /// <param name="entry">The folder that the team means to send.</param>
    /// <param name="isFull">Whether to make every repeat, with the baselines; else one of the entry alone.</param>
    /// <exception cref="InputException">The organiser would refuse the entry.</exception>
    public Tryout(Study practice, string entry, bool isFull)
    {
        try
        {
            var (root, copy) = (practice.Definition.Root, Path.Combine(scratch.FullName, "sent"));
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

    /// <summary>A results folder that goes with this object.</summary>
    public string Folder => Path.Combine(scratch.FullName, "results");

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
