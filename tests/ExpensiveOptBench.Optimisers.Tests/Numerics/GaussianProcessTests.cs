using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Numerics.GaussianProcesses;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class GaussianProcessTests
{
    private static readonly double[][] Inputs = LatinHypercube.Unit(3, 61, new(1));

    // The twin is really given the predicted values. That moves its scale, so deviations are compared in units of the noise.
    [Fact]
    public void Pending_inputs_leave_the_means_and_shrink_the_deviations_as_their_observations_would()
    {
        var random = new RandomStream(3);
        double[] Draw() => [random.NextDouble(), random.NextDouble()];
        GaussianProcess process = new(2), twin = new(2);
        foreach (var x in Enumerable.Range(0, 12).Select(_ => Draw()))
        {
            Array.ForEach([process, twin], one => one.Add(x, x[0] - (x[1] * x[1])));
        }

        double[][] pending = [Draw(), Draw(), Draw()];
        var before = Array.ConvertAll(pending, x => process.Predict(x));
        Array.ForEach(pending, x => twin.Add(x, process.Predict(x).Mean));
        process.SetPending(pending);

        foreach (var x in pending.Append(Draw()))
        {
            var (expected, means, deviations) = (twin.Predict(x), new double[1], new double[1]);
            process.PredictMany(x, means, deviations);
            Assert.Equal(expected.Mean, means[0], 1e-9);
            Assert.Equal(
                expected.StandardDeviation / twin.NoiseStandardDeviation, deviations[0] / process.NoiseStandardDeviation, 1e-9);
            Assert.Equal(deviations[0], process.Predict(x).StandardDeviation, 1e-9);
        }

        process.SetPending([]);
        Assert.Equal(before, pending.Select(x => process.Predict(x)));
    }

    [Theory]
    [InlineData(KernelShape.Matern52)]
    [InlineData(KernelShape.SquaredExponential)]
    public void Two_observations_give_the_closed_form_posterior(KernelShape shape)
    {
        var process = new GaussianProcess(1, new() { Shape = shape }) { Hyperparameters = new([0.5], 2, 0.1) };
        process.Add([0], -1);
        process.Add([1], 1);
        double K(double r) => 2 * (shape == KernelShape.Matern52
            ? (1 + (Math.Sqrt(5) * r) + (5 * r * r / 3)) * Math.Exp(-Math.Sqrt(5) * r)
            : Math.Exp(-r * r / 2));

        // The covariance matrix has the eigenvectors (1, 1) and (1, -1), and the values have variance 2.
        var (sum, difference) = (K(0.4) + K(1.6), K(1.6) - K(0.4));
        var explained = (sum * sum / (2 * (2.1 + K(2)))) + (difference * difference / (2 * (2.1 - K(2))));
        var prediction = process.Predict([0.2]);
        Assert.Equal(difference / (2.1 - K(2)), prediction.Mean, 1e-12);
        Assert.Equal(Math.Sqrt(2 * (2 - explained)), prediction.StandardDeviation, 1e-12);
    }

    [Theory]
    [InlineData(KernelShape.Matern52, false)]
    [InlineData(KernelShape.SquaredExponential, true)]
    public void The_likelihoods_gradient_matches_finite_differences(KernelShape shape, bool isPlain)
    {
        var settings = new GaussianProcessSettings { Shape = shape, SharesLengthScale = isPlain, UsesSampleMean = isPlain };
        double[] replications = [.. Inputs.Select((_, i) => 1.0 + (i % 3))];
        var likelihood = new MarginalLikelihood(settings, Inputs, [.. Inputs.Select(Wave)], replications);
        FiniteDifferences.Confirm(likelihood.Evaluate, likelihood.ToLogs(new([0.3, 0.6, 1.1], 1.4, 0.05)));
    }

    [Fact]
    public void The_predictions_gradients_match_finite_differences()
    {
        var process = Observe(x => 5 * Wave(x));
        FiniteDifferences.Confirm((x, gradient) => process.Predict(x, gradient, new double[3]).Mean, [0.3, 0.7, 0.2]);
        FiniteDifferences.Confirm((x, slopes) => process.Predict(x, new double[3], slopes).StandardDeviation, [0.3, 0.7, 0.2]);
    }

    [Fact]
    public void Batches_and_fitted_values_match_single_predictions()
    {
        var (process, points) = (Observe(Wave), LatinHypercube.Unit(3, 131, new(2)));
        var (means, deviations) = (new double[131], new double[131]);
        process.PredictMany([.. points.SelectMany(x => x)], means, deviations);
        Assert.Equal(points.Select(x => process.Predict(x).Mean), means, (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal(points.Select(x => process.Predict(x).StandardDeviation), deviations, (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal(process.Predict(Inputs[7]).Mean, process.FittedValue(7), 1e-10);
    }

    [Theory]
    [InlineData(1e-18)]
    [InlineData(1e200)]
    public void A_fit_finds_the_noise_and_the_idle_input_at_any_magnitude(double unit)
    {
        var random = new RandomStream(3);
        var process = Observe(x => unit * (Wave(x) + (0.1 * random.NextNormal())));
        process.Fit();
        Assert.InRange(process.NoiseStandardDeviation / unit, 0.07, 0.14);
        Assert.True(process.Hyperparameters.LengthScales[2] > 4 * process.Hyperparameters.LengthScales[0]);
        Assert.Equal(Wave([0.4, 0.4]), process.Predict([0.4, 0.4, 0.9]).Mean / unit, 0.15);
    }

    [Fact]
    public void With_no_data_or_no_inputs_it_still_predicts()
    {
        Assert.Equal(new(0, 1), new GaussianProcess(2).Predict([0, 0]));
        var process = new GaussianProcess(0);
        Array.ForEach([1, 2, 6], value => process.Add([], value));
        process.Fit();
        Assert.Equal(3, process.Predict([]).Mean, 1e-9);
    }

    private static double Wave(double[] x) => Math.Sin(6 * x[0]) + (x[1] * x[1]);

    private static GaussianProcess Observe(Func<double[], double> function)
    {
        var process = new GaussianProcess(3);
        Array.ForEach(Inputs, x => process.Add(x, function(x)));
        return process;
    }
}
