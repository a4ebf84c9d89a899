using System.Text.Json;
using ExpensiveOptBench.Runner.Binding;

namespace ExpensiveOptBench.Runner.Studies;

/// <summary>The fidelities that a study offers of a problem's own, at the study's prices.</summary>
internal static class FidelityOffer
{
    /// <exception cref="InputException">The entry's <c>fidelities</c> or <c>costs</c> have errors, one on each line.</exception>
    public static IReadOnlyList<Fidelity> Of(IReadOnlyList<Fidelity> own, ProblemChoice choice)
    {
        if (own.Count == 0 || choice is { Fidelities: null, Costs: null })
        {
            return own;
        }

        if (Faults(own, choice).ToList() is [_, ..] faults)
        {
            throw new InputException(string.Join('\n', faults));
        }

        var costs = choice.Costs?.Children.ToDictionary(cost => cost.Key, cost => cost.Value.GetDecimal()) ?? [];
        return
        [
            .. own.Where(fidelity => choice.Fidelities?.Contains(fidelity.Name) ?? true)
                .Select(fidelity => fidelity with { Cost = costs.GetValueOrDefault(fidelity.Name, fidelity.Cost) })
                .OrderByDescending(fidelity => fidelity.Cost),
        ];
    }

    private static IEnumerable<string> Faults(IReadOnlyList<Fidelity> own, ProblemChoice choice)
    {
        string[] names = [.. own.Select(fidelity => fidelity.Name)];
        var costs = choice.Costs is { Kind: JsonValueKind.Object } given ? given.Children : [];
        foreach (var unknown in (choice.Fidelities ?? []).Concat(costs.Select(cost => cost.Key)).Except(names))
        {
            yield return $"It has no fidelity \"{unknown}\".{Diagnostics.Suggest(unknown, names)} "
                + $"Its fidelities are {string.Join(", ", names)}.";
        }

        if (choice.Fidelities?.Contains(names[0]) == false)
        {
            yield return $"Recommendations are judged at the top fidelity. Add \"{names[0]}\" to \"fidelities\".";
        }

        if (choice.Costs is { Kind: not JsonValueKind.Object })
        {
            yield return $"\"costs\" must be an object, as in {{ \"{names[^1]}\": 0.05 }}, not {choice.Costs}.";
        }

        foreach (var same in costs.Where(cost => names.Contains(cost.Key)).GroupBy(cost => cost.Key))
        {
            var fault = same.Count() > 1 ? "is given twice. Keep one."
                : choice.Fidelities?.Contains(same.Key) == false
                    ? "is given, but \"fidelities\" leaves it out. Remove one of the two."
                : WhyNotACost(same.First(), isTop: same.Key == names[0]);
            if (fault is not null)
            {
                yield return $"The cost of \"{same.Key}\" {fault}";
            }
        }
    }

    private static string? WhyNotACost(SourceNode node, bool isTop)
    {
        var cost = node.Kind == JsonValueKind.Number && node.Value.TryGetDecimal(out var number) ? number : 0;
        return isTop ? cost == 1 ? null : "is 1, the unit of the budget. Change the budget, or the costs of the others."
            : cost is >= ProblemRules.LeastCost and < 1 ? null
            : $"must be a number from 1e-9 to under 1, the cost of the top fidelity, not {node}.";
    }
}
