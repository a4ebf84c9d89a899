using System.Text.Json;
using ExpensiveOptBench.Problems.Command;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A program that stays alive between replications, and speaks the protocol of docs/resident-problems.md.</summary>
[Problem("external", "1.0", "A program in any language that is started once for many replications; Python has a package for it.",
    DependsOnPlatform = true)]
internal sealed class ExternalProblem : IProblem, IDisposable
{
    private readonly ExternalProblemOptions options;
    private readonly ProblemContext context;
    private readonly Turns turns;
    private readonly ResidentFolder folder;
    private readonly StatedProblem statement;
    private readonly JsonElement firstStated;
    private ResidentProgram? program;

    // Whoever quits a debugger does not want its prompt again.
    private string? endInForeground;

    public ExternalProblem(ExternalProblemOptions options, ProblemContext context)
    {
        (this.options, this.context, turns) = (options, context, new(options.Concurrent, options.Command, context));
        folder = new(options, context);
        try
        {
            program = Start(CancellationToken.None);
            firstStated = program.Greeting.Stated;
            var reader = context.OptionReader!;
            statement = reader.Read<StatedProblem>(firstStated, "the problem that the program states");
            reader.Read<ImportedFiles>(JsonSerializer.SerializeToElement(new { program.Greeting.Imports }), "its imports");
            Info = statement.ToInfo();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ProblemInfo Info { get; }

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        Setting[] settings = [.. Setting.Of(statement.Variables, point).Zip(Info.Space.Variables, WithDecimalPoint)];
        if (endInForeground is not null)
        {
            return Outcome.Failure(endInForeground);
        }

        using var turn = turns.Take();
        return Retry.Run(options.Retries, context.Supervisor, _ => OrFailure(() =>
        {
            // What a program writes as it starts is no reason to run its replications alone.
            Running();
            return folder.Guard(() => OrFailure(() => Replicate(settings, streams.Seed, fidelity)));
        }));
    }

    public void Dispose()
    {
        End(failed: false);
        folder.Dispose();
    }

    // Python would read the 1 of a continuous variable as an int, and NumPy would then make an array that drops fractions.
    private static Setting WithDecimalPoint(Setting setting, Variable variable) =>
        variable is { Kind: VariableKind.Continuous, IsOrdinal: false } && setting.Value.TryGetInt64(out _)
            ? setting with { Value = JsonElement.Parse(setting.Value.GetRawText() + ".0") }
            : setting;

    private Outcome Replicate(Setting[] point, int seed, Fidelity fidelity)
    {
        var answer = Running().Simulate(point, seed, fidelity);
        var outcome = answer.ToOutcome(Info.Outputs);
        var kept = answer.Restart ? context.Supervisor.Untimed(_ => End(failed: outcome.Error is not null)) : "";
        return outcome.Error is { } error ? Outcome.Failure(error + kept) : outcome;
    }

    private Outcome OrFailure(Func<Outcome> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault)
        {
            endInForeground = RunOutput.IsForeground ? fault.Message : null;
            return Outcome.Failure(fault.Message + context.Supervisor.Untimed(_ => End(failed: true)));
        }
    }

    // A start is no part of the replication, and may well take longer than one is allowed to.
    private ResidentProgram Running() => program is { HasEnded: false } ? program : context.Supervisor.Untimed(cancellation =>
    {
        End(failed: false);
        cancellation.ThrowIfCancellationRequested();
        program = Start(cancellation);
        return JsonElement.DeepEquals(program.Greeting.Stated, firstStated)
            ? program
            : throw new InputException("The program was started again, and now states another problem. Put it back to go on.");
    });

    private ResidentProgram Start(CancellationToken cancellation) =>
        new(folder.Open(cancellation), options.StartSeconds, context);

    private string End(bool failed)
    {
        program?.Dispose();
        program = null;
        return folder.Close(failed);
    }
}
