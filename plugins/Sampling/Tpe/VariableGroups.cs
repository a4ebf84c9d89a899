namespace ExpensiveOptBench.Optimisers.Sampling;

/// <summary>The tree in the method's name: sets of variables that are active together, and so can share a density.</summary>
internal static class VariableGroups
{
    /// <summary>The variables that can change, in an order that has each group after those on which it depends.</summary>
    /// <param name="space">The space.</param>
    /// <param name="isJoint">If false, each variable is a group of its own.</param>
    public static List<int[]> Of(Space space, bool isJoint)
    {
        int Depth(int j) => space.ConditionsOf(j).Select(condition => 1 + Depth(condition.Parent)).DefaultIfEmpty().Max();
        bool AreAlike(int a, int b) => Cases(space, a).SequenceEqual(Cases(space, b));
        var free = Enumerable.Range(0, space.Dimension).Where(j => !space.Variables[j].IsConstant).OrderBy(Depth).ToList();
        return [.. free.GroupBy(j => isJoint ? free.Find(first => AreAlike(first, j)) : j).Select(group => group.ToArray())];
    }

    private static IEnumerable<(int Parent, double Value)> Cases(Space space, int variable) =>
        space.ConditionsOf(variable).SelectMany(condition => condition.Values.Select(value => (condition.Parent, value))).Order();
}
