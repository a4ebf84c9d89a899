namespace ExpensiveOptBench.Contracts;

/// <summary>A variable matters only while another is active and takes one of some values.</summary>
/// <param name="Parent">The position of the other variable in the space.</param>
/// <param name="Values">Its values as a point of that space holds them, so a category is its index.</param>
public sealed record Condition(int Parent, IReadOnlyList<double> Values);
