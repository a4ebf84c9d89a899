namespace ExpensiveOptBench.Contracts;

/// <summary>
/// A mixed integer programme that ignores chance. Its columns are the space's variables followed by
/// <paramref name="ExtraVariables"/>, and it is minimised.
/// </summary>
/// <param name="ExtraVariables">Columns that the simulator does not take, such as shares of work.</param>
/// <param name="Costs">The objective's coefficient for each column.</param>
/// <param name="FixedCost">The objective's constant.</param>
/// <param name="Constraints">Rows over all columns. The space's own constraints hold too.</param>
public sealed record PlanningModel(
    IReadOnlyList<Variable> ExtraVariables,
    IReadOnlyList<double> Costs,
    double FixedCost,
    IReadOnlyList<LinearConstraint> Constraints);
