using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Bayesian;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class BayesianModelTests
{
    private static readonly Fidelity Low = new("low", 0.1m);

    [Fact]
    public void The_gradient_of_feasible_improvement_matches_finite_differences()
    {
        var (objective, limit) = (Fitted(x => Math.Sin(5 * x[0]) + x[1]), Fitted(x => Math.Cos(7 * x[0] * x[1])));
        var acquisition = new LogImprovement(2, new(objective, 0.1), [new(limit, 0.2, Noise: 0.3)]);
        FiniteDifferences.Confirm(acquisition.Loss, [0.55, 0.3]);
        Assert.Equal(acquisition.Loss([0.55, 0.3], new double[2]), acquisition.Losses([0.55, 0.3], 1)[0], 1e-6);
    }

    [Fact]
    public void The_warp_is_strong_for_values_of_many_magnitudes_and_weak_for_a_plane()
    {
        Assert.InRange(Fitted(x => Math.Exp(12 * (x[0] + x[1])), 60).Warp.Strength, 4, Warp.Strongest);
        Assert.InRange(Fitted(x => x[0] + x[1], 60).Warp.Strength, 0, 1);
    }

    [Fact]
    public void A_full_training_set_keeps_the_nearest_points_and_some_far_ones()
    {
        var data = new TrainingSet(8);
        Array.ForEach([.. Enumerable.Range(0, 12)], x => data.Add(new([x], [x], 0)));
        data.Refresh([0], [1]);
        Assert.Equal([0, 1, 2, 3, 4, 8], data.Samples.Select(sample => sample.Point[0]));
    }

    [Fact]
    public void One_cheap_observation_gives_the_closed_form_joint_posterior()
    {
        // With their constant terms the cheap level has variance 2, and the top one 2² × 2 + 1.
        var process = TwoLevels();
        process.Add(0, [0.5, 0.5], 3);
        double[] x = [0.5, 0.5];
        var (low, high) = (process.Believe(0, x), process.Believe(1, x));
        Assert.Equal(1 + (4 * 3 / 2.5), high.Mean, 1e-12);
        Assert.Equal(9 - (4 * 4 / 2.5), high.Variance, 1e-12);
        Assert.Equal(4 - (2 * 4 / 2.5), process.Covariance(low, high), 1e-12);
        Assert.Equal(process.Covariance(low, high), process.Covariance(low, process.Believe(1, [0.5, 0.5])), 1e-12);
    }

    [Fact]
    public void The_joint_posteriors_gradients_match_finite_differences()
    {
        var process = TwoLevels();
        foreach (var (i, x) in LatinHypercube.Unit(2, 13, new(1)).Index())
        {
            process.Add(i % 2, x, Math.Sin(4 * x[0]) + i);
        }

        FiniteDifferences.Confirm((x, gradient) => process.Predict(x, gradient, new double[2]).Mean, [0.3, 0.7]);
        FiniteDifferences.Confirm((x, gradient) => process.Predict(x, new double[2], gradient).StandardDeviation, [0.3, 0.7]);
    }

    [Fact]
    public void At_the_top_level_without_noise_sequential_kriging_is_plain_expected_improvement()
    {
        var top = new Belief(1, [], Mean: 1, Variance: 4, Noise: 0, []);
        var plain = new Probe([0], Fidelity.High, top, top, 4);
        Assert.Equal(2 / Math.Sqrt(2 * Math.PI), Math.Exp(Mfsko.LogAugmentedImprovement(plain, 1)), 1e-12);

        // Correlation 1/2, novelty 1 - 4/5, and a tenth of the cost cancel.
        var cheap = new Probe([0], Low, new(0, [], Mean: 7, Variance: 9, Noise: 16, []), top, 3);
        Assert.Equal(2 / Math.Sqrt(2 * Math.PI), Math.Exp(Mfsko.LogAugmentedImprovement(cheap, 1)), 1e-12);
    }

    [Theory]
    [InlineData(1, 0.5061527669)]
    [InlineData(0, 0)]
    public void Gibbons_information_has_its_closed_form_at_no_gap(double squaredCorrelation, double expected) =>
        Assert.Equal(expected, Gibbon.Information(0, squaredCorrelation), 1e-10);

    [Fact]
    public void Gibbons_sampled_minima_have_the_quartiles_of_true_minima()
    {
        var random = new RandomStream(1);
        Prediction[] landscape = [.. Enumerable.Range(0, 200).Select(i => new Prediction(i / 100.0, 1))];
        var sampled = Gibbon.SampleMinima(landscape, 2000, random).Order().ToList();
        var truth = sampled.Select(_ => landscape.Min(at => at.Mean + random.NextNormal())).Order().ToList();
        Assert.All([500, 1000, 1500], rank => Assert.Equal(truth[rank], sampled[rank], 0.06));
    }

    private static JointProcess TwoLevels()
    {
        var process = new JointProcess(2);
        process.AddLevel(new(Rho: 0, Mean: 0, [0.3, 0.5], Variance: 1, Noise: 0.5));
        process.AddLevel(new(Rho: 2, Mean: 1, [0.8, 0.4], Variance: 0.5, Noise: 0.1));
        return process;
    }

    private static OutputModel Fitted(Func<double[], double> function, int count = 12)
    {
        var model = new OutputModel(2, isExact: true);
        foreach (var x in LatinHypercube.Unit(2, count, new(1)))
        {
            model.Add(new(Point.Of(x), x, function(x)));
            model.Update(x);
        }

        return model;
    }
}
