namespace ExpensiveOptBench.Workbench.Surrogates;

internal sealed record TrainingExample(float[] Features, float Label);

internal sealed record Boosting(int Trees, int Leaves, int LeastPerLeaf, double LearningRate);

/// <param name="Feature">The feature tested; null for a leaf.</param>
/// <param name="Value">A leaf's value, or else the greatest value of the feature that goes left.</param>
internal readonly record struct TreeNode(int? Feature, float Value);
