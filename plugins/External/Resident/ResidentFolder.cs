using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>Where a resident program runs, so that it never reads a file that another of its copies has written.</summary>
internal sealed class ResidentFolder : IDisposable
{
    private readonly ExternalProblemOptions options;
    private readonly ProblemContext context;
    private readonly StudyFolder studyFolder;
    private readonly PrivateFolders privateFolders;
    private readonly QuickGuard quickGuard;
    private PrivateFolder? own;

    public ResidentFolder(ExternalProblemOptions options, ProblemContext context)
    {
        (this.options, this.context) = (options, context);
        var locks = new Lazy<LockFolder>(() => LockFolder.Open(context));
        studyFolder = new(options.Command, context, locks);
        quickGuard = new(studyFolder, context);
        privateFolders = new(options.Keep, context, new(locks), locks);
    }

    /// <summary>Prepares the folder of a new process.</summary>
    /// <exception cref="InputException">It cannot be made.</exception>
    public Launch Open(CancellationToken cancellation)
    {
        var (words, environment) = (options.Launched(options.Command), new Dictionary<string, string>(options.Env));
        if (options.WorksIn != WorkingFolder.Private)
        {
            return new(words, context.Folder, environment);
        }

        try
        {
            own = privateFolders.Create(cancellation);
            Bring(options.Copy, FileCopy.Copy);
            Bring(options.Files, FileCopy.Link);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The program's folder could not be prepared: {error.Message}", error);
        }

        environment.TryAdd("PWD", own.Path);
        environment.TryAdd("EOB_STUDY_FOLDER", context.Folder);
        return new([.. words.Select(Found)], own.Path, environment);
    }

    /// <summary>Once the process has ended: a line that says where its folder is kept, or nothing.</summary>
    public string Close(bool failed)
    {
        using var folder = own;
        own = null;
        return folder is not null && privateFolders.Close(folder, failed, isLastTry: true) is { } kept
            ? $"\nIts folder is kept: {kept}"
            : "";
    }

    public Outcome Guard(Func<Outcome> evaluate) => options.WorksIn switch
    {
        WorkingFolder.Study => quickGuard.Guard(evaluate),
        WorkingFolder.Private => studyFolder.ExpectUntouched(evaluate),
        _ => evaluate(),
    };

    public void Dispose() => quickGuard.Dispose();

    private void Bring(IEnumerable<string> sources, Action<string, string> bring)
    {
        foreach (var source in sources)
        {
            var name = InnerPath.For(source, context.Folder);
            if (!Path.Exists(Path.Combine(own!.Path, name)))
            {
                bring(source, FileCopy.Place(own.Path, name));
            }
        }
    }

    // A script among the study's inputs is named by its full path, and so finds the modules beside it.
    private string Found(string word) =>
        context.Files.Contains(word) && !Path.Exists(Path.Combine(own!.Path, word))
            ? Path.GetFullPath(word, context.Folder)
            : word;
}

/// <summary>How one process is started.</summary>
internal sealed record Launch(IReadOnlyList<string> Words, string Folder, IReadOnlyDictionary<string, string> Environment);
