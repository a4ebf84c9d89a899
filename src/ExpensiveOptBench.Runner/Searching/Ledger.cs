namespace ExpensiveOptBench.Runner.Searching;

/// <summary>A run's budget, in exact arithmetic, and its replication numbers. It admits only valid requests.</summary>
internal sealed class Ledger(SearchTask task)
{
    private const long LastReplication = 1L << 53;

    private long fresh;
    private decimal committed;

    public decimal Spent { get; private set; }

    /// <summary>Checks a request, and returns the position of its fidelity and its first replication number.</summary>
    public (int Fidelity, long FirstReplication) Admit(Request? request)
    {
        var fidelity = request?.Fidelity is { } wanted ? Position(wanted) : 0;
        var fault = request switch
        {
            null or { Point: null } => "it is null",
            { Replications: < 1 } => $"it asks for {request.Replications} replications",
            { FirstReplication: < 0 or > LastReplication } =>
                $"its replication number, {request.FirstReplication}, is not from 0 to 2^53",
            _ when fidelity < 0 => $"the problem has no fidelity \"{request.Fidelity!.Name}\" at that cost",
            _ => task.Space.WhyInfeasible(request.Point),
        };
        if (fault is not null)
        {
            throw new RunEndedException($"The optimiser made an invalid request: {fault}.");
        }

        var first = request!.FirstReplication ?? fresh;
        Reserve(first + request.Replications - 1);
        return (fidelity, first);
    }

    /// <summary>Keeps fresh replication numbers above this one.</summary>
    public void Reserve(long replication) => fresh = Math.Max(fresh, replication + 1);

    /// <summary>Whether the budget covers it, beside what is in flight.</summary>
    public bool CanPay(decimal cost) => Spent + committed + cost <= task.Budget;

    /// <summary>Sets aside the cost of a replication that is about to be in flight, if the budget covers it.</summary>
    public bool TryCommit(decimal cost)
    {
        var isCovered = CanPay(cost);
        committed += isCovered ? cost : 0;
        return isCovered;
    }

    /// <summary>Frees what has been set aside: that for one replication, or by default all.</summary>
    public void Release(decimal? cost = null) => committed -= cost ?? committed;

    public void Charge(decimal cost) => Spent += cost;

    private int Position(Fidelity wanted)
    {
        for (var level = 0; level < task.Fidelities.Count; level++)
        {
            if (task.Fidelities[level].Name == wanted.Name && task.Fidelities[level].Cost == wanted.Cost)
            {
                return level;
            }
        }

        return -1;
    }
}
