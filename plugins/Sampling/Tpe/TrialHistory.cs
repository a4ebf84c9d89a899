using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>An evaluated point.</summary>
internal sealed class PastTrial(Point point, double[] unit, double loss)
{
    public double[] Unit { get; } = unit;

    public Point Point { get; } = point;

    public double Loss { get; } = loss;

    /// <summary>Its last kernel in each variable. Widths seldom change, and the logs are the dearest part of a step.</summary>
    public KernelLogs[] Kernels { get; } = new KernelLogs[unit.Length];

    /// <summary>The set, good or bad, that the last split put it in.</summary>
    public PastTrial[]? Set { get; set; }

    /// <summary>Its place in <see cref="Set"/>.</summary>
    public int Place { get; set; }
}

/// <summary>The trials so far, kept in order of age, of loss and of each variable, so that no step has to sort.</summary>
internal sealed class TrialHistory(Space space)
{
    private readonly List<PastTrial> byAge = [], byLoss = [];
    private readonly List<PastTrial>[] byVariable = [.. space.Variables.Select(_ => new List<PastTrial>())];
    private readonly HashSet<Point> points = [];

    public Space Space => space;

    public int Count => byAge.Count;

    public List<PastTrial> InOrderOf(int variable) => byVariable[variable];

    public bool Contains(Point point) => points.Contains(space.Canonical(point));

    public PastTrial Add(Point point, double loss)
    {
        var trial = new PastTrial(point, space.ToUnit(point), loss);
        byAge.Add(trial);
        points.Add(space.Canonical(point));
        Insert(byLoss, trial, other => other.Loss);
        for (var j = 0; j < byVariable.Length; j++)
        {
            Insert(byVariable[j], trial, other => other.Unit[j]);
        }

        return trial;
    }

    public void Forget(PastTrial trial)
    {
        byAge.Remove(trial);
        byLoss.Remove(trial);
        points.Remove(space.Canonical(trial.Point));
        Array.ForEach(byVariable, sorted => sorted.Remove(trial));
    }

    /// <summary>The trials of least loss, best first, and the others, oldest first. A failed trial is never good.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (PastTrial[] Good, PastTrial[] Bad) Split(int goodCount)
    {
        while (goodCount > 0 && !double.IsFinite(byLoss[goodCount - 1].Loss))
        {
            goodCount--;
        }

        var (good, bad) = (new PastTrial[goodCount], new PastTrial[Count - goodCount]);
        for (var rank = 0; rank < Count; rank++)
        {
            (byLoss[rank].Set, byLoss[rank].Place) = (rank < goodCount ? good : bad, rank);
        }

        var age = 0;
        foreach (var trial in byAge)
        {
            trial.Place = trial.Set == good ? trial.Place : age++;
            trial.Set![trial.Place] = trial;
        }

        return (good, bad);
    }

    /// <summary>Narrows a split to the trials in which a variable was active, as only those say anything about it.</summary>
    public (PastTrial[] Good, PastTrial[] Bad) Among(int variable, PastTrial[] good, PastTrial[] bad)
    {
        PastTrial[] Narrow(PastTrial[] trials)
        {
            var set = Array.FindAll(trials, trial => space.IsActive(variable, trial.Point.Span));
            Array.ForEach(trials, trial => trial.Set = null);
            foreach (var (place, trial) in set.Index())
            {
                (trial.Set, trial.Place) = (set, place);
            }

            return set;
        }

        return (Narrow(good), Narrow(bad));
    }

    // After its equals, so that ties go to the older trial.
    private static void Insert(List<PastTrial> sorted, PastTrial trial, Func<PastTrial, double> key)
    {
        var (from, to, value) = (0, sorted.Count, key(trial));
        while (from < to)
        {
            var middle = (from + to) / 2;
            (from, to) = key(sorted[middle]) <= value ? (middle + 1, to) : (from, middle);
        }

        sorted.Insert(from, trial);
    }
}
