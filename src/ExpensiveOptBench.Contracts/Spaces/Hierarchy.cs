namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>Which variables of a space depend on which.</summary>
internal sealed class Hierarchy
{
    private readonly Variable[] variables;
    private readonly Condition[][] own;

    // A variable's conditions and those of all its ancestors.
    private readonly Condition[]?[] inherited;

    public Hierarchy(Variable[] variables)
    {
        this.variables = variables;
        own = Array.ConvertAll(variables, child => child.Conditions.Select(c => Resolve(child, c)).OfType<Condition>().ToArray());
        inherited = new Condition[variables.Length][];
        for (var j = 0; j < variables.Length; j++)
        {
            Inherit(j, []);
        }

        HasConditions = own.Any(conditions => conditions.Length > 0);
    }

    public bool HasConditions { get; }

    public IReadOnlyList<Condition> Of(int variable) => own[variable];

    public bool IsActive(int variable, ReadOnlySpan<double> x)
    {
        foreach (var condition in inherited[variable]!)
        {
            if (!condition.Values.Contains(x[condition.Parent]))
            {
                return false;
            }
        }

        return true;
    }

    private Condition? Resolve(Variable child, StatedCondition stated)
    {
        var position = Array.FindIndex(variables, variable => variable.Name == stated.Parent);
        if (stated.IsChecked)
        {
            return position < 0 ? null : new(position, stated.Numbers);
        }

        var subject = $"Variable \"{child.Name}\" depends on \"{stated.Parent}\"";
        var parent = position >= 0
            ? variables[position]
            : throw new InputException($"{subject}, which is not a variable. Correct the name.");
        if (!parent.IsDiscrete && parent.Levels is null)
        {
            throw new InputException(
                $"{subject}, which is continuous, so a search would never hit the value. "
                    + $"Give \"{parent.Name}\" a step or choices.");
        }

        double[] values =
        [
            .. stated.Numbers.Select(number => parent.Locate(number, $"{subject} being")),
            .. stated.Choices.Select(choice => parent.Locate(choice, $"{subject} being")),
        ];
        return values.Length > 0
            ? new(position, [.. values.Distinct()])
            : throw new InputException($"{subject}, but names no value of it. Give at least one.");
    }

    private Condition[] Inherit(int j, List<int> path)
    {
        if (path.Contains(j))
        {
            var circle = path.SkipWhile(step => step != j).Append(j).Select(step => $"\"{variables[step].Name}\"");
            throw new InputException($"The conditions go in a circle: {string.Join(" depends on ", circle)}. Remove one.");
        }

        return inherited[j] ??= [.. own[j].Union(own[j].SelectMany(condition => Inherit(condition.Parent, [.. path, j])))];
    }
}
