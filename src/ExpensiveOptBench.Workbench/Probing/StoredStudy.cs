using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Assessing;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Workbench.Probing;

/// <summary>The study that a results folder records in its manifest. The study file itself is not needed.</summary>
internal static class StoredStudy
{
    /// <summary>Holds the play-offs that a folder's finished runs are waiting for, if any.</summary>
    public static void HoldPlayoffs(string folder, RunSettings settings, CancellationToken cancellation)
    {
        using var results = ResultsFolder.Open(folder);
        if (PlayoffRounds.Due(results.Manifest, folder).Count > 0)
        {
            var (root, path) = Locate(results, studyFolder: null);
            using var study = new Study(root, path, builtInFolder: null);
            study.Run(settings with { Folder = folder }, cancellation).Dispose();
        }
    }

    /// <summary>Its content, and the path from whose folder its plug-ins and data are found.</summary>
    /// <param name="results">The results.</param>
    /// <param name="studyFolder">Where the study lies now; null if it and the results have kept their relative places.</param>
    public static (SourceNode Root, string Path) Locate(ResultsFolder results, string? studyFolder)
    {
        if (results.Manifest is not { Study: { } content, StudyFile: { } file })
        {
            throw new InputException($"{Path.Combine(results.Path, Manifest.FileName)} does not hold its study.");
        }

        var path = studyFolder is null ? Path.Combine(results.Path, file) : Path.Combine(studyFolder, Path.GetFileName(file));
        return (SourceNode.Of(content), Path.GetFullPath(path));
    }
}
