namespace ExpensiveOptBench.Problems.Command;

/// <summary>What a private folder holds when the program starts: copies, links and filled-in templates.</summary>
internal sealed class FolderInputs
{
    private readonly Dictionary<string, TemplateFile> templates = new(InnerPath.Comparer);
    private readonly Dictionary<string, string> copies = new(InnerPath.Comparer);
    private readonly Dictionary<string, string> links = new(InnerPath.Comparer);
    private readonly IReadOnlyList<string> outputs;

    /// <param name="options">The problem's.</param>
    /// <param name="context">The problem's.</param>
    /// <param name="placeholders">Takes the errors.</param>
    /// <param name="outputs">The files that are read afterwards.</param>
    public FolderInputs(CommandOptions options, ProblemContext context, Placeholders placeholders, IReadOnlyList<string> outputs)
    {
        this.outputs = outputs;
        foreach (var (written, source) in options.Templates)
        {
            if (InnerPath.Of(written) is not { } name || placeholders.Stray(written) is not null)
            {
                placeholders.Reject(
                    $"the template \"{written}\" must be written inside the replication's folder. Give it a relative name with "
                    + "no \"..\" and no placeholder, as in \"templates\": { \"input.dat\": \"input.template\" }.");
            }
            else if (!templates.TryAdd(name, new(source, Path.GetRelativePath(context.Folder, source), placeholders)))
            {
                placeholders.Reject($"two templates are written to \"{name}\". Keep one.");
            }
        }

        var linked = options.WorksIn == WorkingFolder.Private ? options.Files : [];
        foreach (var (source, into) in options.Copy.Select(path => (path, copies)).Concat(linked.Select(path => (path, links))))
        {
            var name = InnerPath.For(source, context.Folder);
            if ((copies.GetValueOrDefault(name) ?? links.GetValueOrDefault(name) ?? source) != source)
            {
                placeholders.Reject($"two different inputs would be \"{name}\" in the replication's folder. Rename one.");
            }

            into[name] = source;
            if (outputs.Contains(name, InnerPath.Comparer))
            {
                context.Supervisor.Warn($"\"{name}\" is read as a result, so it is not copied for the program.");
            }
        }
    }

    public bool IsTemplated(string name) => templates.ContainsKey(name);

    /// <summary>Whether the replication has a file or folder of this name to itself.</summary>
    public bool IsOwn(string name) =>
        templates.Keys.Concat(outputs).Any(own => InnerPath.IsWithin(own, name))
        || copies.Keys.Any(own => InnerPath.IsWithin(name, own) || InnerPath.IsWithin(own, name));

    /// <summary>Whether it is, or holds, a link to one of the study's files.</summary>
    public bool IsLinked(string name) => links.Keys.Any(link => InnerPath.IsWithin(link, name));

    /// <exception cref="InputException">An input cannot be written.</exception>
    public void Write(string folder, Call call)
    {
        try
        {
            foreach (var (name, source) in copies)
            {
                FileCopy.Copy(source, FileCopy.Place(folder, name));
            }

            foreach (var (name, template) in templates)
            {
                template.Write(FileCopy.Place(folder, name), call);
            }

            foreach (var (name, source) in links.Where(link => !Path.Exists(Path.Combine(folder, link.Key))))
            {
                FileCopy.Link(source, FileCopy.Place(folder, name));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The program's input could not be written: {error.Message}", error);
        }
    }
}
