using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Pooling;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Scheduling;
using ExpensiveOptBench.Runner.Studies;
using ExpensiveOptBench.Runner.Workers;

namespace ExpensiveOptBench.Runner;

/// <summary>A study file that has been checked, and can be run.</summary>
public sealed class Study : IDisposable
{
    private readonly IReadOnlyList<string> fileWarnings;

    internal Study(SourceNode root, string path, string? builtInFolder, IReadOnlyList<string>? fileWarnings = null)
    {
        this.fileWarnings = fileWarnings ?? [];
        Definition = new StudyDefinition(root, path, builtInFolder);
        try
        {
            Manifest = StudyResolver.Resolve(Definition, StudyWorker.IsAvailable ? Rehearsal.Screen : null);
        }
        catch (InputException error) when (Warnings.Count > 0)
        {
            // A DLL that did not load is often why an id was not found.
            throw new InputException(
                string.Join('\n', Warnings.Where(warning => !error.Message.Contains(warning)).Append(error.Message)),
                error);
        }
    }

    /// <summary>The study's name.</summary>
    public string Name => Manifest.Name;

    /// <summary>Plug-ins that did not load, rows left out of a history, and the like. None of it stops the study.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. fileWarnings, .. Definition.Catalogue.Warnings, .. Definition.Diagnostics.Warnings,
        .. Definition.Histories.SelectMany(history => history.Warnings),
    ];

    internal StudyDefinition Definition { get; }

    internal Manifest Manifest { get; private set; }

    /// <summary>The stored results that it is run against, if any.</summary>
    internal StoredRivals? Rivals { get; init; }

    /// <summary>Reads a study file, finds its plug-ins and checks everything that can be checked without running.</summary>
    /// <param name="path">The study file.</param>
    /// <param name="builtInFolder">The folder of built-in plug-ins; by default <c>plugins</c> beside the program.</param>
    /// <exception cref="InputException">The study has errors. The message lists them all, one on each line.</exception>
    public static Study Load(string path, string? builtInFolder = null)
    {
        List<string> warnings = [];
        return new(StudyFile.Read(path, warnings.Add), path, builtInFolder, warnings);
    }

    /// <summary>Runs the study, or what is left of it, and opens its results.</summary>
    /// <exception cref="ResultsException">
    /// The folder is in use, is damaged or holds a different study. Nothing was run.
    /// </exception>
    /// <exception cref="StudyStoppedException">It could not go on. Running it again resumes it.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. Running it again resumes it.</exception>
    public ResultsFolder Run(RunSettings? settings = null, CancellationToken cancellation = default)
    {
        using var run = new StudyRun(this, settings ?? new());
        return run.Execute(cancellation);
    }

    /// <summary>Disposes of the problems that were created to check the study.</summary>
    public void Dispose() => Definition.Dispose();

    internal Manifest ManifestUnder(int rules) => StudyResolver.Under(rules, Manifest, Definition);

    /// <summary>For making a folder's runs again elsewhere, since what shares anchors depends on how that folder grew.</summary>
    internal Study SharingAnchorsAs(Manifest stored)
    {
        Manifest = Manifest with { Problems = SharedAnchors.Among(Manifest.Problems, stored.Problems) };
        return this;
    }

    /// <summary>Only an optimisation's default folder has dots, so it is never that of a comparison.</summary>
    internal string FolderFor(RunSettings settings)
    {
        string[] names = Manifest.IsOptimisation ? [Name, Manifest.Problems[0].Label, Manifest.Optimisers[0].Label] : [Name];
        var shown = names is [var study, var problem, _] && study == problem ? names[1..] : names;
        var shard = settings.Shard is { } part ? $"-shard-{part.Index}-of-{part.Count}" : "";
        var plain = string.Join('.', shown.Select(name => Plain(name, shown.Length)));
        return settings.Folder ?? Path.Combine("results", plain + shard);
    }

    // A name is the user's text, so only its letters and digits become part of a folder's name.
    private static string Plain(string name, int parts)
    {
        var kept = name.Take(100 / parts).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' ? letter : '-');
        return string.Concat(kept).Trim('-') is { Length: > 0 } plain ? plain : "study";
    }
}
