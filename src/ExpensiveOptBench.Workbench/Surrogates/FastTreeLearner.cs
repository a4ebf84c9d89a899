using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>Microsoft.ML's gradient-boosted trees. No other class names that library, so no other command loads it.</summary>
internal static class FastTreeLearner
{
    /// <summary>
    /// The nodes of up to <see cref="Boosting.Trees"/> trees: each node before its left and then its right subtree.
    /// </summary>
    public static IEnumerable<TreeNode> Fit(IReadOnlyList<TrainingExample> examples, Boosting settings)
    {
        var context = new MLContext(seed: 0);
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, examples[0].Features.Length);
        var rows = examples.Select(example => new Row { Features = example.Features, Label = example.Label });
        var trainer = context.Regression.Trainers.FastTree(new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = settings.Trees,
            NumberOfLeaves = settings.Leaves,
            MinimumExampleCountPerLeaf = settings.LeastPerLeaf,
            LearningRate = settings.LearningRate,

            // One thread and fixed seeds make the fit repeatable.
            NumberOfThreads = 1,
            Seed = 0,
            FeatureSelectionSeed = 0,
        });
        var ensemble = trainer.Fit(context.Data.LoadFromEnumerable(rows, schema)).Model.TrainedTreeEnsemble;
        return ensemble.Trees.Zip(ensemble.TreeWeights).Where(one => one.First.NumberOfNodes > 0)
            .SelectMany(one => Subtree(one.First, one.Second, 0));
    }

    // A negative node is the complement of a leaf's index.
    private static IEnumerable<TreeNode> Subtree(RegressionTree tree, double weight, int node) => node < 0
        ? [new(null, (float)(weight * tree.LeafValues[~node]))]
        :
        [
            new(tree.NumericalSplitFeatureIndexes[node], tree.NumericalSplitThresholds[node]),
            .. Subtree(tree, weight, tree.LeftChild[node]),
            .. Subtree(tree, weight, tree.RightChild[node]),
        ];

    private sealed class Row
    {
        public float[] Features { get; set; } = [];

        public float Label { get; set; }
    }
}
