using ExpensiveOptBench.Runner.Plugins;

namespace ExpensiveOptBench.Workbench.Authoring;

/// <summary>A new plug-in project, made from the templates that are embedded from examples/templates.</summary>
internal sealed class Scaffold
{
    private const int LongestName = 64;

    private readonly PluginKind kind;
    private readonly string folder;
    private readonly PluginCatalogue catalogue;

    /// <exception cref="InputException">The name cannot be used, or something is in the way.</exception>
    public Scaffold(PluginKind kind, string folder, PluginCatalogue catalogue)
    {
        (this.kind, this.folder, this.catalogue) = (kind, folder, catalogue);
        Id = IdOf(folder);
        ClassName = ClassNameOf(Id, kind);
        if (catalogue.All(kind).Find(plugin => plugin.Id == Id) is { } builtIn)
        {
            throw new InputException($"There is already a built-in {builtIn}. Choose another name, such as my-{Id}.");
        }

        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException($"{folder} already exists, and nothing is overwritten. Choose another name.");
        }
    }

    public string Id { get; }

    public string ClassName { get; }

    public static string Template(string name)
    {
        using var reader = new StreamReader(typeof(Scaffold).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public void Write()
    {
        Dictionary<string, string> files = new()
        {
            [$"{ClassName}.csproj"] = Fill("project.csproj"),
            [$"{ClassName}.cs"] = Fill($"{Plugin.Noun(kind)}.cs"),
            ["bench.json"] = Fill($"{Plugin.Noun(kind)}.json"),
            ["bench.schema.json"] = StudySchema.Of(catalogue),
            [".gitignore"] = Fill("gitignore"),
        };
        var library = Directory.CreateDirectory(Path.Combine(folder, "lib")).FullName;
        foreach (var (name, text) in files)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        // The XML file gives editors the contract's documentation.
        var contract = typeof(IProblem).Assembly.Location;
        foreach (var file in new[] { contract, Path.ChangeExtension(contract, ".xml") }.Where(File.Exists))
        {
            File.Copy(file, Path.Combine(library, Path.GetFileName(file)));
        }
    }

    private static string IdOf(string folder)
    {
        var name = string.IsNullOrWhiteSpace(folder)
            ? ""
            : Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var usable = name.Length is > 0 and <= LongestName && char.IsLetterOrDigit(name[0])
            && name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or ' ');
        return usable
            ? name.TrimEnd().Replace(' ', '-')
            : throw new InputException(
                $"\"{folder}\" cannot name a plug-in. Begin with a letter or digit, and use up to {LongestName} letters, digits, "
                + "hyphens, underscores and full stops, as in my-method.");
    }

    // The kind is appended, so that the name is never a keyword, nor that of a library which the plug-in needs.
    private static string ClassNameOf(string id, PluginKind kind)
    {
        var words = id.Split(['-', '_', '.'], StringSplitOptions.RemoveEmptyEntries);
        var stem = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        var name = stem.EndsWith(kind.ToString(), StringComparison.Ordinal) ? stem : stem + kind;
        var taken = name == kind.ToString() || typeof(IProblem).Assembly.ExportedTypes.Any(type => type.Name == name);
        return taken || char.IsDigit(name[0]) ? $"My{name}" : name;
    }

    private string Fill(string template) => Template(template).Replace("{{id}}", Id).Replace("{{class}}", ClassName);
}
