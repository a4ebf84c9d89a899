using ExpensiveOptBench.Simulation.Surrogates;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>Learns the mean and the noise of a log's responses, and measures each fit on points that it has not seen.</summary>
internal sealed class ResponseFitter(TrainingLog log, Folds folds)
{
    private const int MostTrees = 500;
    private const int EnoughHeldOut = 2000;
    private const int EnoughReplicatedPoints = 5;

    private static readonly Boosting NoiseSettings = new(Trees: 40, Leaves: 4, LeastPerLeaf: 20, LearningRate: 0.1);

    private readonly float[][] features = [.. log.Points.Select(point => Response.Features(log.Info.Space, point.X))];

    private readonly Boosting settings = new(
        MostTrees, Math.Clamp(log.Points.Count / 25, 4, 32), Math.Clamp(log.Points.Count / 100, 2, 20), LearningRate: 0.08);

    /// <param name="response">0 for the objective, then the outputs.</param>
    public (Response Response, FitQuality Quality) Fit(int response)
    {
        double[] means = [.. log.Points.Select(point => point.Mean(response))];
        var warp = WarpOf(means);
        List<TrainingExample> examples = [.. features.Zip(means, (x, mean) => new TrainingExample(x, (float)warp.Apply(mean)))];
        var (trees, heldOut) = CrossValidate(examples);
        var mean = Boost(examples, settings with { Trees = trees });

        var (source, deviations) =
            Deviations(response, heldOut.ConvertAll(one => (one.Point, means[one.Point] - warp.Undo(one.Warped))));
        var noise = deviations.TrueForAll(one => one.Sd == 0) ? null : Boost(
            deviations.ConvertAll(one => new TrainingExample(
                [.. features[one.Point], (float)mean.Predict(features[one.Point])], (float)Math.Min(one.Sd / warp.Spread, 1e15))),
            NoiseSettings);

        var fitted = new Response(warp, mean, noise);
        var typicalNoise = SampleSummary.Median(heldOut.Select(one => fitted.At(features[one.Point]).Sd))!.Value;
        var predictions = heldOut.ConvertAll(one => (means[one.Point], warp.Undo(one.Warped)));
        return (fitted, FitQuality.Of(predictions, typicalNoise, source));
    }

    // The spread is that of the middle four fifths, or of all values if those are equal.
    private static Warp WarpOf(double[] values)
    {
        double[] sorted = [.. values.Order()];
        double[] spreads = [sorted[^(1 + (sorted.Length / 10))] - sorted[sorted.Length / 10], sorted[^1] - sorted[0], 1];
        return new(sorted[sorted.Length / 2], spreads.First(spread => spread > 0));
    }

    // The number of trees that does best on held-out points, and its predictions of them. A large log needs only one fold.
    private (int Trees, List<(int Point, double Warped)> HeldOut) CrossValidate(List<TrainingExample> examples)
    {
        List<(int Point, TreeSum Model)> tests = [];
        for (var fold = 0; fold < Folds.Count && tests.Count < EnoughHeldOut; fold++)
        {
            var model = Boost([.. examples.Where((_, n) => folds.OfPoint[n] != fold)], settings);
            tests.AddRange(Enumerable.Range(0, examples.Count).Where(n => folds.OfPoint[n] == fold).Select(n => (n, model)));
        }

        var (sums, least) = (new double[tests.Count], double.PositiveInfinity);
        var (bestTrees, bestSums) = (0, sums);
        for (var trees = 0; trees <= MostTrees; trees++)
        {
            var terms = tests.Select(test => trees < test.Model.Count ? test.Model.Term(trees, features[test.Point]) : 0);
            sums = [.. sums.Zip(terms, (sum, term) => sum + term)];
            var error = tests.Zip(sums, (test, sum) => PortableMath.Pow(sum - examples[test.Point].Label, 2)).Sum();
            if (error < least)
            {
                (least, bestTrees, bestSums) = (error, trees, sums);
            }
        }

        return (bestTrees, [.. tests.Zip(bestSums, (test, sum) => (test.Point, sum))]);
    }

    // Without replications, noise cannot be told from what the fit has missed, and is taken to be all of it.
    private (NoiseSource, List<(int Point, double Sd)>) Deviations(int response, List<(int Point, double Error)> errors)
    {
        var measured = log.Points.Select((point, n) => (n, Sd: point.Sd(response))).Where(one => one.Sd is not null)
            .Select(one => (one.n, one.Sd!.Value)).ToList();
        return log.Info.Fidelities[0].IsDeterministic ? (NoiseSource.None, [])
            : measured.Count >= EnoughReplicatedPoints ? (NoiseSource.Replications, measured)
            : (NoiseSource.Errors, errors.ConvertAll(one => (one.Point, Math.Abs(one.Error) * Math.Sqrt(Math.PI / 2))));
    }

    // The first tree is a single leaf that holds the mean, so that any number of trees after it is a sensible model.
    private static TreeSum Boost(List<TrainingExample> examples, Boosting boosting)
    {
        var mean = examples.Average(example => example.Label);
        List<TreeNode> nodes = [new(null, mean)];
        if (boosting.Trees > 0 && examples.Count >= 2 * boosting.LeastPerLeaf
            && examples.Exists(one => one.Label != examples[0].Label))
        {
            var centred = examples.ConvertAll(example => example with { Label = example.Label - mean });
            nodes.AddRange(FastTreeLearner.Fit(centred, boosting));
        }

        return new([.. nodes.Select(node => node.Feature ?? TreeSum.Leaf)], [.. nodes.Select(node => node.Value)]);
    }
}
