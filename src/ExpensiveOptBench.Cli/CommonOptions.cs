using ExpensiveOptBench.Runner.Scheduling;

namespace ExpensiveOptBench.Cli;

/// <summary>Arguments and options that several commands take.</summary>
internal static class CommonOptions
{
    private const string DefaultStudy = Runner.Studies.StudyFile.UsualName;

    /// <summary>It takes effect before the command runs, by leaving <see cref="StudyWorker.IsAvailable"/> false.</summary>
    public static Option<bool> InProcess { get; } = new("--in-process")
    {
        Description = "Work on threads, and start no worker process. A plug-in that hangs or crashes is then not contained.",
    };

    /// <summary>It too takes effect before the command runs.</summary>
    public static Option<bool> Foreground { get; } = new("--foreground")
    {
        Description = "For a debugger: one process and no limits, with prints and prompts on the terminal. Nothing is stored.",
    };

    public static Option<bool> Fresh { get; } = new("--fresh")
    {
        Description = "Move the results that the folder holds to FOLDER.old-N, and start again.",
    };

    public static Argument<string?> Study() =>
        new("study")
        {
            Description = $"The study file; by default {DefaultStudy}, or else the starter study.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public static Argument<string> Results() => new("dir") { Description = "A results folder." };

    public static Option<int> Workers() =>
        Count("--workers", "How many simulations go on at once.", Environment.ProcessorCount, most: 4096);

    public static Option<string[]> Plugins() =>
        new("--plugins") { Description = "A plug-in DLL, or a folder above it. May be repeated.", HelpName = "path" };

    public static Option<string> Format(params string[] formats) =>
        new Option<string>("--format")
        {
            Description = "The form of the output.",
            DefaultValueFactory = _ => formats[0],
        }.AcceptOnlyFromAmong(formats);

    /// <summary>A whole number from 1. Without a default, 0 means that it was not given.</summary>
    public static Option<int> Count(string name, string description, int? byDefault = null, int most = 100_000_000) =>
        new(name)
        {
            Description = description,
            HelpName = "n",
            DefaultValueFactory = byDefault is { } value ? _ => value : null,
            CustomParser = result =>
            {
                if (!int.TryParse(result.Tokens[0].Value, out var count) || count < 1 || count > most)
                {
                    result.AddError($"{name} must be a whole number from 1 to {most}, not \"{result.Tokens[0].Value}\".");
                }

                return count;
            },
        };

    /// <summary>The study that was named, or that is meant if none was.</summary>
    public static Study LoadStudy(string? path, string? against = null)
    {
        if (path is null && !File.Exists(DefaultStudy))
        {
            Terminal.Say($"There is no {DefaultStudy} here, so this is the starter study.");
            path = Path.Combine(AppContext.BaseDirectory, "starter.json");
        }

        path ??= DefaultStudy;
        path = Directory.Exists(path) ? Path.Combine(path, DefaultStudy) : path;
        var study = File.Exists(path)
            ? against is null ? Runner.Study.Load(path) : StudyAgainst.Load(path, against)
            : throw new InputException(
                $"{path}: there is no such study file. Check the path, or leave it out for the starter study.");
        Announce(study);
        return study;
    }

    /// <summary>Says how much of each history is used, and what is doubtful about the study.</summary>
    public static void Announce(Study study)
    {
        study.Definition.Histories.ToList().ForEach(history => Terminal.Say(history.Notice));
        Terminal.Warn(study.Warnings);
    }
}
