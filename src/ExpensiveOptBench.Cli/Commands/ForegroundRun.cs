using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Cli.Commands;

/// <summary>
/// One run of a study, with the random numbers that it has there, for a debugger. It is made in a temporary folder, so an edit
/// needs no fresh start, and a pause spoils no stored timing.
/// </summary>
internal sealed class ForegroundRun
{
    private readonly Option<string> problem = new("--problem")
    {
        Description = "With --foreground: the problem; by default the first.",
        HelpName = "label",
    };
    private readonly Option<string> optimiser = new("--optimiser", "--optimizer")
    {
        Description = "With --foreground: the entrant; by default the first.",
        HelpName = "label",
    };
    private readonly Option<int> repeat = new("--repeat")
    {
        Description = "With --foreground: the repeat, counted from 0.",
        HelpName = "n",
    };

    public Option[] Options => [CommonOptions.Foreground, problem, optimiser, repeat];

    /// <summary>Whether it is asked for.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="storing">The options that make no sense where nothing is stored.</param>
    public bool IsWanted(ParseResult parsed, params Option[] storing)
    {
        var isWanted = parsed.GetValue(CommonOptions.Foreground);
        var unfit = isWanted ? storing : [problem, optimiser, repeat];
        return Array.Find(unfit, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
            ? throw new InputException(isWanted
                ? $"--foreground makes one run and stores nothing, so it takes no {stray.Name}. Leave one of them out."
                : $"{stray.Name} chooses the run for --foreground. Add that, or leave {stray.Name} out to run the whole study.")
            : isWanted;
    }

    public int Run(Study study, ParseResult parsed)
    {
        var run = Choose(study, parsed);
        Terminal.Say($"In the foreground, with no limits: {run.Optimiser} on {run.Problem}, repeat {run.Repeat}.");
        var scratch = Directory.CreateTempSubdirectory("eob-foreground-");
        using var interruption = new Interruption();
        try
        {
            var settings = new RunSettings
            {
                Folder = scratch.FullName,
                Workers = 1,
                Only = run.Equals,
                Progress = progress => Terminal.Warn(progress.NewWarnings),
            };
            using var results = study.Run(settings, interruption.Token);
            var row = results.Runs().Single();
            var value = Terminal.Number(row.Value);
            Terminal.Print($"{row.Status}: {row.Evaluations} evaluations, {row.FailedEvaluations} failed, value {value}");
            if ((row.Error ?? results.Evaluations().FirstOrDefault(one => one.Error is not null)?.Error) is { } error)
            {
                Terminal.Say(error);
            }

            return row.Status == Status.Ok ? ExitCode.Done : ExitCode.Failed;
        }
        catch (Exception error) when (error is OperationCanceledException or StudyStoppedException)
        {
            Terminal.Say(error is StudyStoppedException ? $"The run stopped: {error.Message}" : "Interrupted.");
            return error is StudyStoppedException ? ExitCode.Failed : ExitCode.Interrupted;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static IEnumerable<RunKey> Narrow(IEnumerable<RunKey> runs, Option option, string? wanted, Func<RunKey, string> label)
    {
        var labels = runs.Select(label).Distinct().ToList();
        return wanted is null || labels.Contains(wanted)
            ? runs.Where(run => label(run) == (wanted ?? label(run)))
            : throw new InputException(
                $"{option.Name} {wanted}: the study has no such run.{Diagnostics.Suggest(wanted, labels)} "
                + $"Choose among {string.Join(", ", labels)}.");
    }

    private RunKey Choose(Study study, ParseResult parsed)
    {
        var runs = Narrow(study.Manifest.Runs(), problem, parsed.GetValue(problem), run => run.Problem);
        runs = Narrow(runs, optimiser, parsed.GetValue(optimiser), run => run.Optimiser);
        return runs.FirstOrDefault(run => run.Repeat == parsed.GetValue(repeat)) ?? throw new InputException(
            $"--repeat {parsed.GetValue(repeat)}: the study's repeats are 0 to {study.Manifest.Repeats - 1}.");
    }
}
