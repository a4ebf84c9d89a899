namespace ExpensiveOptBench.Contracts;

/// <summary>What a problem may ask of whoever runs it. This one does nothing, which suits a problem made in a test.</summary>
public class Supervisor
{
    /// <summary>
    /// Tells the user of something that stops nothing, from the constructor or from <see cref="IProblem.Simulate"/>.
    /// Warnings with the same first line are shown once, however many instances give them.
    /// </summary>
    public virtual void Warn(string message)
    {
    }

    /// <summary>
    /// Does a part of <see cref="IProblem.Simulate"/> that is not simulation, such as waiting for a licence. Its time is not
    /// recorded and has no limit, and <see cref="ProblemContext.EvaluationTimeLimit"/> starts afresh after it.
    /// </summary>
    /// <param name="work">
    /// Its token is cancelled when the study is stopped. If it then throws an <see cref="OperationCanceledException"/>, the
    /// replication is left for the next run.
    /// </param>
    public virtual T Untimed<T>(Func<CancellationToken, T> work)
    {
        ArgumentNullException.ThrowIfNull(work);
        return work(CancellationToken.None);
    }
}
