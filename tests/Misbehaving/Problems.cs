namespace Misbehaving;

[Problem("minefield", "1.0", "A noisy slope whose simulator goes wrong where x > 0.8.")]
public sealed class MinefieldProblem(ProblemContext context, FaultOptions options) : IProblem
{
    public ProblemInfo Info { get; } =
        new(new Space([Variable.Continuous("x", 0, 1)])) { DefaultBudget = 20, Anchors = new(0.5, 0) };

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        Mischief.Do(point[0] > 0.8 ? options.Fault : Fault.None, context.Folder);
        return point[0] + (0.01 * streams["noise"].NextNormal());
    }
}

[Problem("stillborn", "1.0", "Goes wrong in its constructor.")]
public sealed class StillbornProblem : IProblem
{
    public StillbornProblem(ProblemContext context, FaultOptions options) => Mischief.Do(options.Fault, context.Folder);

    public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)]));

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0];
}

/// <param name="Milliseconds">How long a replication takes.</param>
/// <param name="Gate">After this many calls in all, a replication waits until the study's folder has a file "open".</param>
public sealed record TallyOptions(int Milliseconds = 0, int? Gate = null);

[Problem("tally", "1.0", "A noisy bowl that appends a byte to a file for every replication.")]
public sealed class TallyProblem(ProblemContext context, TallyOptions options) : IProblem
{
    public ProblemInfo Info { get; } =
        new(new Space([Variable.Continuous("x", -1, 1), Variable.Integer("n", 0, 5)]))
        {
            DefaultBudget = 20,
            Assessment = new()
            {
                Checkpoints = 4,
                Replications = 2,
                FinalReplications = 4,
                BaselinePoints = 10,
            },
        };

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        // One file per process, as two writers of one file would overwrite each other.
        File.AppendAllText(Path.Combine(context.Folder, $"calls-{Environment.ProcessId}"), ".");
        Thread.Sleep(options.Milliseconds);
        SpinWait.SpinUntil(MayGoOn);
        return (point[0] * point[0]) + point[1] + (0.1 * streams["noise"].NextNormal());
    }

    private bool MayGoOn() =>
        options.Gate is not { } gate
        || File.Exists(Path.Combine(context.Folder, "open"))
        || new DirectoryInfo(context.Folder).GetFiles("calls-*").Sum(file => file.Length) < gate;
}

[Problem("forgetful", "1.0", "Ignores its streams.")]
public sealed class ForgetfulProblem : IProblem
{
    public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 1)]));

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => Random.Shared.NextDouble();
}
