using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>Restates a problem's description in the manifest's terms.</summary>
internal static class ProblemDescription
{
    public static ProblemEntry Of(ProblemInfo info, string label, decimal budget, bool exact)
    {
        var (assessment, noiseless) = (info.Assessment, info.Fidelities[0].IsDeterministic);
        return new()
        {
            Label = label,
            Id = label,
            Budget = budget,
            Goal = Lower(info.Goal),
            Variables = [.. info.Space.Variables.Select((_, j) => Describe(info.Space, j))],
            Fidelities =
            [
                .. info.Fidelities.Select(fidelity => new FidelityEntry(fidelity.Name, fidelity.Cost, fidelity.IsDeterministic)),
            ],
            Outputs = info.Outputs,
            Constraints =
            [
                .. info.StochasticConstraints.Select(limit => new ConstraintEntry(limit.Output, limit.Limit, limit.Margin)
                {
                    AtLeast = limit.IsLower,
                }),
            ],
            Assessment = new(
                assessment.Checkpoints,
                noiseless ? 1 : assessment.Replications,
                noiseless ? 1 : assessment.FinalReplications,
                assessment.BaselinePoints,
                exact,
                SafeguardsOf(assessment, isNoisy: !noiseless && !exact)),
            Scale = info.ScoreScale == Scale.Log ? Lower(Scale.Log) : null,
            Resolution = info.Resolution,
            Group = info.Group,
            PublishedAs = info.PublishedAs is { } name ? new(name.Suite, name.Function, name.Name, name.Instance) : null,
            Anchors = new(info.Anchors?.Baseline, info.Anchors?.Best, Provisional: info.Anchors is null),
            Threshold = info.Threshold is { } threshold
                ? new(threshold.Target, Axes(threshold.Grid), info.Anchors?.Region is { } region ? Cells(region) : null)
                : null,
        };
    }

    public static string Cells(IEnumerable<bool> region) => new([.. region.Select(above => above ? '1' : '0')]);

    private static VariableEntry Describe(Space space, int j)
    {
        IReadOnlyList<JsonElement> Settings(IGrouping<int, Condition> same) =>
        [
            .. same.First().Values.Where(x => same.All(condition => condition.Values.Contains(x)))
                .Select(Domain(space.Variables[same.Key]).SettingAsJson),
        ];
        var (entry, byParent) = (Domain(space.Variables[j]), space.ConditionsOf(j).ToLookup(condition => condition.Parent));
        return entry with
        {
            Start = space.Variables[j].Start is null ? null : entry.SettingAsJson(space.Start[j]),
            When = byParent.Count == 0 ? null : byParent.ToDictionary(same => space.Variables[same.Key].Name, Settings),
        };
    }

    private static VariableEntry Domain(Variable v) => new(
        v.Name,
        v.IsOrdinal ? VariableEntry.Ordinal : Lower(v.Kind),
        v.Min,
        v.Max,
        Lower(v.Scale),
        v.Choices is [] ? null : v.Choices,
        v.ChoiceValues is [] ? null : v.ChoiceValues)
    {
        Step = v.Step,
        Levels = v.Values is [] ? null : v.Values,
    };

    // A cap that the problem declares gives way to a study that asks for more final replications.
    private static Safeguards SafeguardsOf(Assessment assessment, bool isNoisy)
    {
        var cap = assessment.MostReplications ?? (int)Math.Min(8L * assessment.FinalReplications, 1e9);
        return new(
            isNoisy ? Math.Max(assessment.FinalReplications, cap) : 1, assessment.FailedShare, assessment.BestPlanReplications);
    }

    private static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    private static double[][]? Axes(IReadOnlyList<Point> grid)
    {
        double[][] axes = [.. grid[0].Select((_, j) => grid.Select(point => point[j]).Distinct().Order().ToArray())];
        var inOrder = grid.Zip(grid.Skip(1)).All(pair => pair.First.Span.SequenceCompareTo(pair.Second.Span) < 0);
        return inOrder && axes.Aggregate(1.0, (size, axis) => size * axis.Length) == grid.Count ? axes : null;
    }
}
