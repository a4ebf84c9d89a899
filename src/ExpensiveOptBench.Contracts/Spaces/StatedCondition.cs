namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>A condition as a variable states it, before a space has found the parent.</summary>
/// <param name="Parent">The parent's name.</param>
/// <param name="Numbers">The numbers among the values that it may take.</param>
/// <param name="Choices">The names among them.</param>
/// <param name="IsChecked">
/// Whether a space has already turned the values into coordinates. An optimiser that knows nothing of conditions may build a
/// narrower space from such variables, which must not fail for a parent that it has changed or dropped.
/// </param>
internal sealed record StatedCondition(string Parent, double[] Numbers, string[] Choices, bool IsChecked = false);
