namespace ExpensiveOptBench.Problems.Command;

/// <summary>A program that is started for each replication, with the point in its arguments, files or standard input.</summary>
[Problem("command", "1.0", "Any program, in any language, described in the study file alone.", DependsOnPlatform = true)]
internal sealed class CommandProblem : IProblem
{
    private readonly CommandOptions options;
    private readonly ProblemContext context;
    private readonly Answers answers;
    private readonly FolderInputs inputs;
    private readonly CommandWords words;
    private readonly Turns turns;
    private readonly EvaluationCounter counter;
    private readonly StudyFolder studyFolder;
    private readonly PrivateFolders privateFolders;
    private readonly bool needsNumbers;

    public CommandProblem(CommandOptions options, ProblemContext context)
    {
        (this.options, this.context) = (options, context);
        Info = options.ToInfo();

        var placeholders = new Placeholders(options.Variables, Info.Fidelities, context.Supervisor);
        answers = new(options, Info.Outputs, placeholders);
        inputs = new(options, context, placeholders, answers.FixedFiles);
        words = new(options, context, placeholders, inputs);
        placeholders.Conclude(hasTemplates: options.Templates.Count > 0);
        needsNumbers = placeholders.IsUsed(Call.EvaluationName);

        var locks = new Lazy<LockFolder>(() => LockFolder.Open(context));
        turns = new(options.Concurrent, options.Command, context);
        counter = new(locks);
        studyFolder = new(options.Command, context, locks);
        privateFolders = new(options.Keep, context, counter, locks);
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        var call = new Call(Setting.Of(options.Variables, point), streams.Seed, fidelity);
        using var turn = turns.Take();
        return Retry.Run(options.Retries, context.Supervisor, isLastTry => options.WorksIn switch
        {
            WorkingFolder.Private => studyFolder.ExpectUntouched(() => InPrivateFolder(call, isLastTry)),
            WorkingFolder.Study => studyFolder.Guard(() => InStudyFolder(call)),
            _ => InStudyFolder(call),
        });
    }

    private Outcome InStudyFolder(Call call)
    {
        var numbered = needsNumbers ? call with { Evaluation = context.Supervisor.Untimed(counter.Next) } : call;
        var (outcome, tails) = Run(numbered, context.Folder);
        return outcome.Error is { } error ? Outcome.Failure(error + tails) : outcome;
    }

    private Outcome InPrivateFolder(Call call, bool isLastTry)
    {
        using var folder = context.Supervisor.Untimed(privateFolders.Create);
        var (outcome, tails) = Run(call with { Evaluation = folder.Number }, folder.Path);
        var kept = context.Supervisor.Untimed(_ => privateFolders.Close(folder, failed: outcome.Error is not null, isLastTry));
        return outcome.Error is not { } error ? outcome
            : Outcome.Failure(error + (kept is null ? "" : $"\nIts folder is kept: {kept}") + tails);
    }

    private (Outcome Outcome, string Tails) Run(Call call, string folder)
    {
        try
        {
            var prefilled = context.Supervisor.Untimed(_ =>
            {
                inputs.Write(folder, call);
                return answers.Prepare(folder, call, inputs.IsTemplated);
            });
            var watch = new FailureWatch(answers.FailIf);
            var run = ProgramRun.Of(
                words.For(call, folder),
                folder,
                call.ToJsonLine(),
                context.EvaluationTimeLimit,
                Environment(folder),
                answers.OutputKept,
                watch,
                answers.AreInFiles);
            var outcome = run.Failure is { } failure
                ? Outcome.Failure(failure)
                : context.Supervisor.Untimed(_ => answers.Read(run.Output, folder, call, watch, prefilled));
            return (outcome, outcome.Error is null ? "" : run.Tails());
        }
        catch (InputException error)
        {
            return (Outcome.Failure(error.Message), "");
        }
    }

    // Only shells correct an inherited PWD, and other programs trust it.
    private Dictionary<string, string> Environment(string folder)
    {
        var environment = new Dictionary<string, string>(options.Env);
        if (options.WorksIn == WorkingFolder.Private)
        {
            environment.TryAdd("PWD", folder);
            environment.TryAdd("EOB_STUDY_FOLDER", context.Folder);
        }

        return environment;
    }
}
