using ExpensiveOptBench.Reports.Scoring;
using ExpensiveOptBench.Results;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Tables;

namespace ExpensiveOptBench.Reports.Html;

/// <summary>
/// A threshold problem in the plane of its first two variables, or of its only one and the objective, with each entrant's
/// median run. Further variables are held at their middle level for the contours.
/// </summary>
internal sealed class ThresholdMap
{
    private const int SamplesShown = 2_000;

    private readonly ThresholdEntry threshold;
    private readonly int[] varying;
    private readonly double[] objectiveRange;

    private ThresholdMap(ScoredProblem problem, ThresholdEntry threshold, int[] varying, ILookup<string, EvaluationRow> samples)
    {
        (this.threshold, this.varying) = (threshold, varying);
        var variables = problem.Entry.Variables;
        RunRow[] shown = [.. problem.Cells.Select(cell => MedianRun(cell).Row)];
        double[] seen = [Target, .. shown.SelectMany(run => samples[run.RunId], (_, sample) => sample.Objective!.Value)];
        objectiveRange = [seen.Min(), seen.Max()];
        X = variables[varying[0]];
        Y = varying.Length > 1 ? variables[varying[1]] : new("objective", "continuous", seen.Min(), seen.Max());
        Reference = ContourOf(threshold.Reference);
        Runs = [.. problem.Cells.Select(MedianRun).Select(run => Draw(run, [.. samples[run.Row.RunId]]))];
    }

    public double Target => threshold.Target;

    public VariableEntry X { get; }

    public VariableEntry Y { get; }

    public bool IsSlice => varying.Length > 2;

    public Contour? Reference { get; }

    public IReadOnlyList<Run> Runs { get; }

    /// <summary>The maps by problem. Evaluations are read once, and only if there is a threshold problem.</summary>
    public static Dictionary<string, ThresholdMap> AllOf(ScoredStudy study, ResultsFolder results)
    {
        ScoredProblem[] problems =
            [.. study.Problems.Where(p => p.Entry.Threshold is not null && p.Cells.Count > 0 && Varying(p).Length > 0)];
        var runs = problems.SelectMany(problem => problem.Cells, (_, cell) => MedianRun(cell).Row.RunId);
        var samples = Samples(results, [.. runs]);
        return problems.ToDictionary(p => p.Label, p => new ThresholdMap(p, p.Entry.Threshold!, Varying(p), samples));
    }

    private static int[] Varying(ScoredProblem problem) =>
        [.. problem.Entry.Variables.Index().Where(entry => entry.Item.Min < entry.Item.Max).Select(entry => entry.Index)];

    private static ScoredRun MedianRun(Cell cell) =>
        cell.Runs.OrderBy(run => run.Row.Value ?? double.MaxValue).ElementAt((cell.Runs.Count - 1) / 2);

    private static ILookup<string, EvaluationRow> Samples(ResultsFolder results, HashSet<string> runs)
    {
        var last = runs.Max(StringComparer.Ordinal);
        return (last is not null && results.Has(Schemas.Evaluations) ? results.Evaluations() : [])
            .TakeWhile(row => string.CompareOrdinal(row.RunId, last) <= 0)
            .Where(row => row is { Index: < SamplesShown, Objective: not null } && runs.Contains(row.RunId))
            .ToLookup(row => row.RunId);
    }

    private Run Draw(ScoredRun run, EvaluationRow[] samples) => new(
        run.Row.Optimiser,
        run.Row.Repeat,
        run.Row.Value,
        ContourOf(run.Final?.Region),
        [.. samples.Select(row => Place(row.X, row.Objective!.Value))]);

    private Sample Place(IReadOnlyList<double> x, double objective) =>
        new(x[varying[0]], varying.Length > 1 ? x[varying[1]] : objective, objective);

    private Contour? ContourOf(string? region)
    {
        if (threshold.Axes is not { } axes || region?.Length != axes.Aggregate(1L, (size, axis) => size * axis.Count))
        {
            return null;
        }

        int Stride(int variable) => axes.Skip(variable + 1).Aggregate(1, (size, axis) => size * axis.Count);
        var origin = varying.Skip(2).Sum(variable => axes[variable].Count / 2 * Stride(variable));
        var (rows, up) = varying.Length > 1 ? (axes[varying[1]], Stride(varying[1])) : (objectiveRange, 0);
        var across = Stride(varying[0]);
        return Contour.Trace(axes[varying[0]], rows, (i, j) => region[origin + (i * across) + (j * up)] == '1');
    }

    public sealed record Run(
        string Optimiser, int Repeat, double? Misclassified, Contour? Contour, IReadOnlyList<Sample> Samples);

    public sealed record Sample(double X, double Y, double Objective);
}
