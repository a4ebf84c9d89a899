using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;
using static ExpensiveOptBench.Runner.Binding.SourceNode;

namespace ExpensiveOptBench.Runner.Optimising;

/// <summary>Narrows a study to one problem, one optimiser and one repeat. What comes from the file keeps its lines.</summary>
internal static class OptimisationStudy
{
    /// <summary>The study file that is meant; null for a problem's id, which a folder or a program may share.</summary>
    public static string? FileOf(string studyOrProblem)
    {
        var inFolder = Path.Combine(studyOrProblem, StudyFile.UsualName);
        var looksLikePath = studyOrProblem.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            || Path.GetFileName(studyOrProblem) != studyOrProblem;
        return File.Exists(inFolder) ? inFolder
            : !looksLikePath && (!File.Exists(studyOrProblem) || !BeginsAsJson(studyOrProblem)) ? null
            : File.Exists(studyOrProblem) ? studyOrProblem
            : throw new InputException($"{studyOrProblem}: there is no such study file. Check the path, or give a problem's id.");
    }

    public static Study Of(string studyOrProblem, OptimisationSettings settings)
    {
        if (FileOf(studyOrProblem) is not { } path)
        {
            return Of(From(new { problems = new[] { studyOrProblem } }), "", settings);
        }

        List<string> warnings = [];
        return Of(StudyFile.Read(path, warnings.Add), path, settings, warnings);
    }

    /// <param name="root">The whole study.</param>
    /// <param name="path">Its file; empty for a study made from a command line.</param>
    /// <param name="settings">What to change of it.</param>
    /// <param name="warnings">Those from reading the file.</param>
    public static Study Of(SourceNode root, string path, OptimisationSettings settings, List<string>? warnings = null)
    {
        using var whole = new StudyDefinition(root.Without("parallel"), path, settings.BuiltInFolder);
        whole.Diagnostics.ThrowIfAny();
        var problem = ChooseProblem(whole, settings.Problem);
        var parallel = settings.Parallel is null && root.Member("parallel") is { Kind: JsonValueKind.Number } stated
            ? stated
            : From(settings.Parallel ?? Environment.ProcessorCount);

        // The simulated clock is for comparisons: under it, no two evaluations would really go on at once.
        var narrowed = root.Without("clock")
            .With("purpose", From(Manifest.Optimise))
            .With("name", From(whole.File.Name ?? (path.Length == 0 ? problem.Label : Path.GetFileNameWithoutExtension(path))))
            .With("seed", From(settings.Seed ?? whole.File.Seed))
            .With("repeats", From(1))
            .With("parallel", parallel)
            .With("problems", ListOf(Entry(problem, settings, whole.Folder)))
            .With("optimisers", ListOf(ChooseOptimiser(whole, settings.Optimiser)));
        return new(narrowed, path, settings.BuiltInFolder, warnings);
    }

    // A simulator's program often has the name of its problem.
    private static bool BeginsAsJson(string path)
    {
        using var reader = new StreamReader(path);
        var start = new char[4096];
        return start.AsSpan(0, reader.ReadBlock(start)).TrimStart() is ['{' or '/', ..];
    }

    private static ProblemChoice ChooseProblem(StudyDefinition study, string? label)
    {
        var labels = study.File.Problems.Select(choice => choice.Label).ToList();
        var matches = study.File.Problems.Where(choice => label is null || choice.Label == label).ToList();
        if (matches.Count != 1)
        {
            var listed = $"The labels are {string.Join(", ", labels)}.";
            study.Diagnostics.Add(
                study.Root.Member("problems"),
                labels.Count == 0 ? "the study has no problems. Name one under \"problems\"; `eob list` shows them."
                : label is null ? $"the study has {labels.Count} problems, so choose one with --problem. {listed}"
                : matches.Count == 0 ? $"no problem has the label \"{label}\".{Diagnostics.Suggest(label, labels)} {listed}"
                : $"{matches.Count} problems have the label \"{label}\". Give each its own with \"as\".");
            study.Diagnostics.ThrowIfAny();
        }

        return matches[0];
    }

    private static SourceNode ChooseOptimiser(StudyDefinition study, string? name)
    {
        var listed = study.File.Optimisers;
        if (name is null && listed is [var only])
        {
            return only.Source;
        }

        name ??= study.Catalogue.DefaultOptimiser
            ?? throw new InputException("No built-in plug-in declares a default optimiser. Name one with --optimiser.");
        return listed.FirstOrDefault(choice => choice.Label == name)?.Source ?? From(name);
    }

    private static SourceNode Entry(ProblemChoice problem, OptimisationSettings settings, string folder)
    {
        var entry = EntryNode.InFull(problem.Source);
        var assessment = entry.Member("assessment") is { Kind: JsonValueKind.Object } own ? own : Empty();
        return entry
            .With("budget", settings.Budget is { } budget ? From(budget) : null)
            .With("history", settings.History is { } history ? From(FromStudy(history, folder)) : null)
            .With("assessment", settings.Replications is { } count ? assessment.With("finalReplications", From(count)) : null);
    }

    // A path within the study's folder is kept relative to it, so that the two can move together.
    private static string FromStudy(string path, string folder)
    {
        var full = InputFiles.FullPath(".", path);
        var relative = Path.GetRelativePath(folder, full).Replace(Path.DirectorySeparatorChar, '/');
        return relative.StartsWith("../", StringComparison.Ordinal) ? full : relative;
    }
}
