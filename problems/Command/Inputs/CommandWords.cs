namespace ExpensiveOptBench.Problems.Command;

/// <summary>The words that start the program: the launcher, the command and the filled-in arguments.</summary>
internal sealed class CommandWords
{
    private readonly ProblemContext context;
    private readonly FolderInputs inputs;
    private readonly List<Template> words;
    private readonly int programPlace;

    // The name of the program's own copy in the replication's folder, if it has one.
    private readonly string? ownProgram;

    public CommandWords(CommandOptions options, ProblemContext context, Placeholders placeholders, FolderInputs inputs)
    {
        (this.context, this.inputs, programPlace) = (context, inputs, options.Launcher?.Count ?? 0);
        var literal = options.Launched(options.Command);
        if (literal.Concat(options.Env.Values).Select(placeholders.Stray).FirstOrDefault(found => found is not null) is { } stray)
        {
            context.Supervisor.Warn(
                $"{stray} is passed on as it is, since \"command\", \"launcher\" and \"env\" are literal. To have it filled in, "
                + $"move it to \"arguments\", as in \"arguments\": [\"{stray}\"].");
        }

        words =
        [
            .. literal.Select(word => new Template([], word)),
            .. options.Arguments.Select(argument => placeholders.Parse(argument, _ => "\"arguments\"")),
        ];
        if (options.WorksIn == WorkingFolder.Private)
        {
            var program = InnerPath.Of(Path.GetRelativePath(context.Folder, options.Command[0]));
            ownProgram = program is not null && inputs.IsOwn(program) ? program : null;

            // A program from elsewhere is taken for an interpreter, whose script comes first.
            var scriptPlace = program is null && options.Command.Count > 1 ? programPlace + 1 : -1;
            words = [.. words.Select((word, place) =>
                word.IsLiteral ? word with { End = Found(word.End, place < programPlace || place == scriptPlace) } : word)];
        }

        RefuseWhatCannotBePassed(options, placeholders);
    }

    public List<string> For(Call call, string folder) =>
    [
        .. words.Select((word, place) =>
            place == programPlace && ownProgram is not null ? Path.GetFullPath(ownProgram, folder) : word.Fill(call)),
    ];

    // A word that names one of the study's inputs gets its full path. Any other file there may be an old output, which copies of
    // the program would then write at once.
    private string Found(string word, bool isSurelyInput)
    {
        var start = word.StartsWith('-') ? word.IndexOf('=') + 1 : 0;
        var name = word[start..];
        if (name.Trim('.') is "" || name.Contains('\0') || Path.IsPathRooted(name))
        {
            return word;
        }

        var (path, inner) = (FullPath(name), InnerPath.Of(name));
        if (!Path.Exists(path) || (inner is not null && inputs.IsOwn(inner)))
        {
            return word;
        }

        if (File.Exists(path) && ((isSurelyInput && start == 0) || context.Files.Any(file => FullPath(file) == path)))
        {
            return word[..start] + path;
        }

        if (inner is null || !inputs.IsLinked(inner))
        {
            context.Supervisor.Warn(
                $"the program will not find \"{name}\" from its private folder. If that is an input, add it to "
                + "\"copy\" or \"files\".");
        }

        return word;
    }

    private string FullPath(string name) => Path.GetFullPath(Path.Combine(context.Folder, name.Replace('\\', '/')));

    // Quotes protect every other character from cmd.exe, which runs batch files. Numbers hold none of these.
    private void RefuseWhatCannotBePassed(CommandOptions options, Placeholders placeholders)
    {
        var batchFile = new[] { words[0].End, options.Command[0] }.FirstOrDefault(ProgramStart.IsBatchFile);
        var texts = words.Skip(1).SelectMany(word => word.Parts
            .SelectMany(part => placeholders.Choices(part.Placeholder.Name).Select(Placeholder.Text).Append(part.Before))
            .Append(word.End));
        foreach (var text in texts)
        {
            if (text.Contains('\0'))
            {
                placeholders.Reject("an argument, or a choice that is put in one, holds a null character. Remove it.");
            }
            else if (batchFile is not null && text.AsSpan().ContainsAny("%\"\r\n"))
            {
                placeholders.Reject(
                    $"{Path.GetFileName(batchFile)} is a batch file, and cmd.exe would not leave "
                    + $"`{text.ReplaceLineEndings(" ")}` as it is. Its arguments can hold no %, double quote or line break. "
                    + "Pass the text in a template.");
            }
        }
    }
}
