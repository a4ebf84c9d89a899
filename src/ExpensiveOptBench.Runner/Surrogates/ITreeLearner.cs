namespace ExpensiveOptBench.Runner;

/// <summary>
/// Fits boosted regression trees by least squares. The command line supplies one, so that programs that only run studies do not
/// depend on a machine-learning library.
/// </summary>
internal interface ITreeLearner
{
    /// <summary>
    /// The nodes of up to <see cref="Boosting.Trees"/> trees: each node before its left and then its right subtree.
    /// </summary>
    IEnumerable<TreeNode> Fit(IReadOnlyList<TrainingExample> examples, Boosting settings);
}

internal sealed record TrainingExample(float[] Features, float Label);

internal sealed record Boosting(int Trees, int Leaves, int LeastPerLeaf, double LearningRate);

/// <param name="Feature">The feature tested; null for a leaf.</param>
/// <param name="Value">A leaf's value, or else the greatest value of the feature that goes left.</param>
internal readonly record struct TreeNode(int? Feature, float Value);
