using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;
using ExpensiveOptBench.Runner.Histories;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>
/// A study file joined to its plug-ins. Entries are set up when first used, so a worker pays only for those that it runs.
/// Each instance has problems of its own, and serves one thread.
/// </summary>
internal sealed class StudyDefinition : IDisposable
{
    /// <summary>A sweep may have hundreds of problems, each with a process or a large model, so few stay open at once.</summary>
    public const int MostOpenProblems = 16;

    private readonly BindingScope scope;
    private readonly Dictionary<ProblemChoice, ProblemSetup?> problems = [];
    private readonly Dictionary<OptimiserChoice, Configured?> optimisers = [];
    private readonly HashSet<Choice> rejected = [];

    /// <param name="root">The file's content.</param>
    /// <param name="path">The file's path, as the user gave it; empty for a study made from a command line.</param>
    /// <param name="builtInFolder">Where the built-ins lie; null for the usual place.</param>
    public StudyDefinition(SourceNode root, string path, string? builtInFolder)
    {
        (Written, Path) = (root, path);
        var folder =
            path.Length == 0 ? Environment.CurrentDirectory : System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;
        scope = new(new PluginCatalogue(builtInFolder), folder, new Diagnostics(path.Length == 0 ? null : path));

        // Plug-ins may declare suites, so they are found before the entries are read.
        var pluginPaths = Bind(root.Without("problems").Without("optimisers"), new(null)).PluginPaths;
        Catalogue.OutOfBounds.AddRange(pluginPaths.Count > 0 ? StudyEntries.Folders(root, Catalogue, Folder) : []);
        foreach (var pluginPath in pluginPaths)
        {
            OwnPlugins.AddRange(
                Attempt(root.Member("pluginPaths"), "", () => Catalogue.Add(InputFiles.FullPath(Folder, pluginPath))) ?? []);
        }

        Root = StudyExpansion.Of(root, Catalogue, Diagnostics);
        File = Bind(Root, Diagnostics);
        File = File with { Optimisers = ParallelEntries.Of(File, Diagnostics) };
        File = RunOutput.IsForeground ? File with { Limits = Limits.None } : File;
        scope = scope with { Entries = Attempt(root.Member("runtimes"), "", () => StudyEntries.Rules(File, scope)) };
    }

    /// <summary>The file's content, as it is written.</summary>
    public SourceNode Written { get; }

    /// <summary>The same with its suites and sweeps written out.</summary>
    public SourceNode Root { get; }

    public string Path { get; }

    /// <summary>Where the file lies. A study without one is taken to lie in its <see cref="Folder"/>.</summary>
    public string FullPath =>
        Path.Length == 0 ? System.IO.Path.Combine(Folder, StudyFile.UsualName) : System.IO.Path.GetFullPath(Path);

    public StudyFile File { get; }

    /// <summary>The plug-ins under <c>pluginPaths</c>.</summary>
    public List<Plugin> OwnPlugins { get; } = [];

    public string Folder => scope.Folder;

    public PluginCatalogue Catalogue => scope.Catalogue;

    public Diagnostics Diagnostics => scope.Diagnostics;

    /// <summary>The histories of the problems that have been set up.</summary>
    public IEnumerable<ProblemHistory> Histories =>
        File.Problems.Select(choice => problems.GetValueOrDefault(choice)?.History).OfType<ProblemHistory>();

    public ProblemSetup Problem(string label) => OrThrow(Problem(File.Problems.First(choice => choice.Label == label)));

    public Configured Optimiser(string label) => OrThrow(Optimiser(File.Optimisers.First(choice => choice.Label == label)));

    /// <summary>Null if it has errors, which are then in <see cref="Diagnostics"/>.</summary>
    public ProblemSetup? Problem(ProblemChoice choice) =>
        problems.TryGetValue(choice, out var known)
            ? known
            : problems[choice] = Configure(PluginKind.Problem, choice) is { } configured
                ? Attempt(choice.Source, $"problem \"{choice.Label}\": ", () => SetUp(choice, configured))
                : null;

    /// <summary>Null if it has errors, which are then in <see cref="Diagnostics"/>.</summary>
    public Configured? Optimiser(OptimiserChoice choice) =>
        optimisers.TryGetValue(choice, out var known) ? known : optimisers[choice] = Configure(PluginKind.Optimiser, choice);

    /// <summary>Call it before any optimiser runs. It does nothing for a study without entries.</summary>
    /// <param name="hidden">Paths that no entry may see, besides the study's own.</param>
    /// <exception cref="InputException">The entries cannot be confined as the study asks.</exception>
    public void RequireSandbox(params IEnumerable<string> hidden) => StudyEntries.Require(this, scope.Entries!, hidden);

    /// <summary>Makes an entry an error of the study, so that its plug-in is never called here.</summary>
    public void Reject(Choice choice, string cause)
    {
        var kind = choice is ProblemChoice ? PluginKind.Problem : PluginKind.Optimiser;
        Diagnostics.Add(
            choice.Source,
            $"{Plugin.Noun(kind)} \"{choice.Label}\" cannot be set up: fix it, or take it out of the study. "
                + Failures.OneLine(cause));
        rejected.Add(choice);
    }

    /// <summary>Frees a problem's memory. It is set up again if it is used again.</summary>
    public void Release(ProblemChoice choice)
    {
        problems.Remove(choice, out var problem);
        problem?.Dispose();
    }

    public void Dispose()
    {
        foreach (var problem in problems.Values)
        {
            problem?.Dispose();
        }
    }

    public Configured? Configure(PluginKind kind, Choice choice) =>
        rejected.Contains(choice) ? null
        : Attempt(choice.Source.Member("use") ?? choice.Source, "", () =>
            Configured.Bind(Catalogue.Find(kind, choice.Use), choice.Options, scope, choice.Source.Line));

    private StudyFile Bind(SourceNode root, Diagnostics diagnostics) =>
        (StudyFile?)new Binder(diagnostics, new InputFiles(Folder)).Bind(root, typeof(StudyFile), "the study") ?? new();

    private ProblemSetup SetUp(ProblemChoice choice, Configured configured)
    {
        if (choice.Instance != 0 && configured.Plugin.Class.Attribute is ProblemAttribute { HasInstances: false })
        {
            throw new InputException("It has only one instance. Remove \"instance\".");
        }

        var supervisor = new ProblemSupervisor(warning => Diagnostics.Warn(choice.Source, warning))
        {
            Subject = $"problem \"{choice.Label}\": ",
        };
        var context = new ProblemContext
        {
            Supervisor = supervisor,
            Files = configured.Files,
            Instance = choice.Instance,
            Folder = Folder,
            EvaluationTimeLimit = File.Limits.EvaluationSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
        var setup = new ProblemSetup(configured.CreateProblem(context), choice.Label, choice.Budget ?? File.Budget, info =>
            info with
            {
                Assessment = AssessmentOf(choice, info),
                Fidelities = FidelityOffer.Of(info.Fidelities, choice),
                ScoreScale = choice.Scale ?? info.ScoreScale,
                Anchors = choice.Anchors is { } anchors ? ReadAnchors(anchors) : info.Anchors,
            });
        setup.Supervisor = supervisor;
        setup.Simulated = configured.RequireSameFiles;
        setup.Entry = setup.Entry with { Start = File.Purpose == Purpose.Optimise ? setup.Task.Space.Start.ToArray() : null };
        setup.Reopen = () => configured.CreateProblem(context);
        setup.Entry = configured.Describe(
            setup.Entry with { Id = choice.Use, Instance = choice.Instance, Origin = choice.Origin?.ToEntry() });
        if (choice.History is { } history)
        {
            setup.Inherit(new(history, Folder, setup.Info, setup.Entry));
        }

        return setup.Task.Budget >= setup.Task.Fidelities[^1].Cost
            ? setup
            : throw new InputException(
                FormattableString.Invariant($"A budget of {setup.Task.Budget} buys no evaluation. Raise it to at least 1."));
    }

    private Assessment AssessmentOf(ProblemChoice choice, ProblemInfo info)
    {
        var usual = choice.Assessment.Over(File.Assessment.Over(info.Assessment));
        var stated = choice.Assessment.FinalReplications ?? File.Assessment.FinalReplications;
        return File.Purpose == Purpose.Optimise
            ? OptimisationRules.Assessment(usual, stated, choice.Budget ?? File.Budget ?? info.DefaultBudget)
            : usual;
    }

    private Anchors ReadAnchors(SourceNode node) =>
        Anchors.Parse(
            node.Kind == JsonValueKind.String
                ? TextFile.Read(InputFiles.FullPath(Folder, node.Value.GetString()!), StudyFile.LargestFile)
                : JsonSerializer.Serialize(node.Value));

    private T? Attempt<T>(SourceNode? at, string subject, Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var message =
                error is InputException
                    ? error.Message
                    : Failures.OneLine($"the plug-in threw {Failures.Report(error)}. Fix it, or take it out of the study.");
            Array.ForEach(message.Split('\n'), line => Diagnostics.Add(at, subject + line));
            return null;
        }
    }

    private T OrThrow<T>(T? entry)
    {
        Diagnostics.ThrowIfAny();
        return entry!;
    }
}
