using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Auditing;

/// <summary>A study's runtimes are folders of its author's machine, so others need their own in their place.</summary>
internal static class Runtimes
{
    private const string Key = "runtimes";

    /// <summary>Their full paths.</summary>
    public static List<string> Of(Study study) =>
        [.. study.Definition.File.Runtimes.Select(path => InputFiles.FullPath(study.Definition.Folder, path))];

    /// <summary>A study's content with these in place of its own.</summary>
    public static SourceNode Put(IReadOnlyList<string> runtimes, SourceNode root) =>
        root.Without(Key).With(Key, runtimes.Count == 0 ? null : SourceNode.From(runtimes));
}
