namespace ExpensiveOptBench.Results;

/// <summary>A row of any table.</summary>
public abstract record Row
{
    private protected Row()
    {
    }

    /// <summary>The run that it belongs to: <c>problem/optimiser/repeat</c>.</summary>
    public string RunId { get; internal set; } = "";
}

/// <summary>A row of <c>runs.parquet</c>. Values are in the problem's own units and sign.</summary>
public sealed record RunRow : Row
{
    /// <summary>The problem's label.</summary>
    public string Problem { get; internal set; } = "";

    /// <summary>The optimiser's label.</summary>
    public string Optimiser { get; internal set; } = "";

    /// <summary>Counted from 0.</summary>
    public int Repeat { get; internal set; }

    /// <summary><c>ok</c>, <c>failed</c> or <c>timeout</c>.</summary>
    public string Status { get; internal set; } = "";

    /// <summary>Why the run did not end well.</summary>
    public string? Error { get; internal set; }

    /// <summary>What it was allowed to spend.</summary>
    public double Budget { get; internal set; }

    /// <summary>What it spent.</summary>
    public double Spent { get; internal set; }

    /// <summary>Replications simulated, at all fidelities.</summary>
    public long Evaluations { get; internal set; }

    /// <summary>Those that gave no value.</summary>
    public long FailedEvaluations { get; internal set; }

    /// <summary>What it spent at each of the problem's fidelities, from the top one down.</summary>
    public IReadOnlyList<double> SpentByFidelity { get; internal set; } = [];

    /// <summary>The best single top-fidelity objective whose own outputs met the constraints.</summary>
    public double? BestObserved { get; internal set; }

    /// <summary>The median of its first five such objectives.</summary>
    public double? Opening { get; internal set; }

    /// <summary>The assessed value of its last recommendation.</summary>
    public double? Value { get; internal set; }

    /// <summary>The standard error of <see cref="Value"/>.</summary>
    public double? ValueSe { get; internal set; }

    /// <summary>Whether that recommendation's assessed outputs meet the constraints.</summary>
    public bool? Feasible { get; internal set; }

    /// <summary>Time spent in the optimiser.</summary>
    public double OptimiserSeconds { get; internal set; }

    /// <summary>Time spent in the simulator, assessment aside.</summary>
    public double ProblemSeconds { get; internal set; }

    /// <summary>How often the run went on with a new optimiser, which got the paid evaluations as history.</summary>
    public int Restarts { get; internal set; }
}

/// <summary>A row of <c>evaluations.parquet</c>: one replication.</summary>
public sealed record EvaluationRow : Row
{
    /// <summary>Its place in the run, from 0.</summary>
    public long Index { get; internal set; }

    /// <summary>The fidelity's name.</summary>
    public string Fidelity { get; internal set; } = "";

    /// <summary>The number that fixed its random streams.</summary>
    public long Replication { get; internal set; }

    /// <summary>What it was charged.</summary>
    public double Cost { get; internal set; }

    /// <summary>The run's total, this one included.</summary>
    public double Spent { get; internal set; }

    /// <summary>The point; a category is its index.</summary>
    public IReadOnlyList<double> X { get; internal set; } = [];

    /// <summary>In the problem's own units and sign; null if it failed.</summary>
    public double? Objective { get; internal set; }

    /// <summary>The problem's other outputs, in the manifest's order; empty if it failed.</summary>
    public IReadOnlyList<double> Outputs { get; internal set; } = [];

    /// <summary><c>ok</c> or <c>failed</c>.</summary>
    public string Status { get; internal set; } = "";

    /// <summary>Why it failed.</summary>
    public string? Error { get; internal set; }

    /// <summary>Time spent in the optimiser since the evaluation before.</summary>
    public double OptimiserSeconds { get; internal set; }

    /// <summary>Time spent simulating it.</summary>
    public double ProblemSeconds { get; internal set; }

    /// <summary>The time on the run's clock when its result was known; null in a run with one slot on the real clock.</summary>
    public double? ElapsedSeconds { get; internal set; }
}

/// <summary>A row of <c>recommendations.parquet</c>: what a run recommended at a checkpoint, and how good that was.</summary>
public sealed record RecommendationRow : Row
{
    /// <summary>The checkpoint, as a share of the budget; 1 is the end.</summary>
    public double Share { get; internal set; }

    /// <summary>What the run had spent by then.</summary>
    public double Spent { get; internal set; }

    /// <summary>The point; empty for a threshold problem.</summary>
    public IReadOnlyList<double> X { get; internal set; } = [];

    /// <summary>For a threshold problem, a 1 for each grid point said to exceed the target, else a 0.</summary>
    public string? Region { get; internal set; }

    /// <summary>The assessed mean, or the share of the grid misclassified; null if every replication failed.</summary>
    public double? Value { get; internal set; }

    /// <summary>The standard error of <see cref="Value"/>: 0 if it is exact, null from a single noisy replication.</summary>
    public double? ValueSe { get; internal set; }

    /// <summary>The successful replications behind <see cref="Value"/>; 0 if it is exact.</summary>
    public int Replications { get; internal set; }

    /// <summary>The replications that failed; null in a table from a release that did not count them.</summary>
    public int? FailedReplications { get; internal set; }

    /// <summary>The commonest cause of those failures.</summary>
    public string? Error { get; internal set; }

    /// <summary>Whether the assessed means of the outputs meet the constraints.</summary>
    public bool? Feasible { get; internal set; }

    /// <summary>The assessed means of the problem's other outputs.</summary>
    public IReadOnlyList<double> Outputs { get; internal set; } = [];

    /// <summary>The standard errors of <see cref="Outputs"/>; empty where they are not known.</summary>
    public IReadOnlyList<double> OutputsSe { get; internal set; } = [];

    /// <summary>Time spent in the optimiser by then.</summary>
    public double OptimiserSeconds { get; internal set; }

    /// <summary>The <see cref="EvaluationRow.ElapsedSeconds"/> of the last evaluation before it.</summary>
    public double? ElapsedSeconds { get; internal set; }
}

/// <summary>A row of <c>iterations.parquet</c>: one cell of a method's own table of iterations.</summary>
public sealed record IterationRow : Row
{
    /// <summary>The row of that table, from 0.</summary>
    public int Step { get; internal set; }

    /// <summary>What the run had spent by then.</summary>
    public double Spent { get; internal set; }

    /// <summary>The column of that table.</summary>
    public string Name { get; internal set; } = "";

    /// <summary>The cell, if it is a number.</summary>
    public double? Number { get; internal set; }

    /// <summary>The cell, if it is words.</summary>
    public string? Text { get; internal set; }
}
