using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>
/// The recommendation of an entrant that states none. Under a noisy constraint the best observation is nearly always a lucky one
/// from beyond the limit, and where a simulator fails at random it may be the survivor of a plan that mostly fails.
/// </summary>
/// <param name="task">The run's task.</param>
/// <param name="failedShare">The greatest share of a plan's replications that may fail.</param>
internal sealed class DefaultChoice(SearchTask task, double failedShare)
{
    // Bounds the memory of a run of millions of points, few of which are ever simulated twice.
    private const int MostPoints = 50_000;

    private readonly CautiousChoice cautious = new(task);
    private readonly Dictionary<Point, Record> records = [];

    public void Add(Observation observation)
    {
        cautious.Add(observation);
        if (observation.Fidelity != task.TopFidelity || task.TopFidelity.IsDeterministic)
        {
            return;
        }

        if (records.TryGetValue(observation.Point, out var record) || records.Count < MostPoints)
        {
            records[observation.Point] = new(
                record.Tried + 1,
                record.Failed + (observation.Failed ? 1 : 0),
                record.Tried == 0 ? observation.Merit : Math.Min(record.LeastMerit, observation.Merit));
        }
    }

    /// <param name="best">The run's point of least merit.</param>
    public Point Choose(Point best) =>
        cautious.Choose(IsReliable) ?? (IsReliable(best) ? null : BestReliable()) ?? cautious.Choose() ?? best;

    private bool IsReliable(Point point) =>
        !records.TryGetValue(point, out var record) || record.Failed / (double)record.Tried <= failedShare;

    private Point? BestReliable() =>
        records.Keys.Where(point => IsReliable(point) && double.IsFinite(records[point].LeastMerit))
            .MinBy(point => records[point].LeastMerit);

    private readonly record struct Record(long Tried, long Failed, double LeastMerit);
}
