using ExpensiveOptBench.Reports.Modelling;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;

namespace ExpensiveOptBench.Reports.Tests;

public sealed class ResponseModelTests
{
    // The variances are 9/12 and 1/12.
    [Theory]
    [InlineData("minimise")]
    [InlineData("maximise")]
    public void A_noisy_plane_shares_importance_by_the_squares_of_its_slopes(string goal)
    {
        var noise = new Random(1);
        var model = Fit(5, 120, x => (3 * x[0]) - x[1] + (0.2 * noise.NextDouble()), seed: 2, goal);

        Assert.Equal(0.9, model.Importance[0], 0.02);
        Assert.Equal(0.1, model.Importance[1], 0.02);
        Assert.Equal([0, 0, 0], model.Importance.Skip(2));
        Assert.All(model.Slice(model.Coordinates[0], [0, 0.5, 0, 0, 0]), point =>
            Assert.Equal((3 * point.X) - 0.4, point.Value, 0.05));
    }

    [Fact]
    public void A_clear_effect_keeps_its_share_beside_one_that_is_twenty_times_as_steep()
    {
        var noise = new Random(1);
        var model = Fit(3, 60, x => (20 * x[0]) + x[1] + (0.1 * noise.NextDouble()), seed: 2);

        Assert.Equal(1 / 401.0, model.Importance[1], 0.0005);
        Assert.Equal(0, model.Importance[2]);
    }

    // The total effects follow from the function's closed-form variances. The third variable acts only through the first.
    [Fact]
    public void Ishigamis_function_gets_its_total_effects_and_a_fourth_variable_none()
    {
        static double Ishigami(double[] x) =>
            Math.Sin(x[0]) + (7 * Math.Pow(Math.Sin(x[1]), 2)) + (0.1 * Math.Pow(x[2], 4) * Math.Sin(x[0]));
        var (first, second) = (Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2, 49 / 8.0);
        var joint = 0.01 * Math.Pow(Math.PI, 8) * 8 / 225;
        double[] totals = [first + joint, second, joint];

        var model = Fit(4, 200, x => Ishigami([.. x.Select(u => Math.PI * ((2 * u) - 1))]), seed: 3);

        Assert.All(totals.Index(), total => Assert.Equal(total.Item / totals.Sum(), model.Importance[total.Index], 0.05));
        Assert.Equal(0, model.Importance[3]);
        Assert.True(model.Fit > 0.95);
    }

    [Fact]
    public void Pure_noise_is_never_fit_to_be_shown()
    {
        var noise = new Random(4);
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.False(Fit(1 + (seed % 8), 20 + seed, _ => noise.NextDouble(), seed).IsUseful));
    }

    [Fact]
    public void Irrelevant_variables_get_none_where_a_search_has_closed_in_on_one_point()
    {
        var credited = Enumerable.Range(0, 10).Sum(seed =>
        {
            var random = new Random(seed);
            double[] centre = [0.3, 0.6, .. Enumerable.Range(0, 4).Select(_ => random.NextDouble())];
            var points = Enumerable.Range(0, 80)
                .Select(n => centre.Select(c => c + ((random.NextDouble() - c) * Math.Min(1, 15.0 / (n + 1)))).ToArray())
                .Select(x => Seen(x, Math.Abs(x[0] - 0.3) + Math.Abs(x[1] - 0.6) + (0.05 * random.NextDouble())));
            var importance = ResponseModel.Of(Box(6), [.. points]).Importance;
            Assert.All(importance.Take(2), share => Assert.True(share > 0.1));
            return importance.Skip(2).Count(share => share > 0);
        });

        Assert.Equal(0, credited);
    }

    [Fact]
    public void A_few_disasters_do_not_hide_the_variable_that_matters()
    {
        var calls = 0;
        var model = Fit(3, 200, x => ++calls % 99 == 0 ? 1e9 : x[1], seed: 6);

        Assert.Equal(2, model.Capped);
        Assert.Equal([0, 1, 0], model.Importance);
    }

    [Fact]
    public void Categories_logarithms_and_huge_values_are_modelled_in_their_own_terms()
    {
        var (random, costs) = (new Random(5), new[] { 2.0, 9, 4 });
        var problem = Box(0) with
        {
            Variables = [new("rule", "categorical", 0, 2, Choices: ["a", "b", "c"]), new("rate", "continuous", 1e-6, 1, "log")],
        };
        var points = Enumerable.Range(0, 40).Select(n => new[] { n % 3, Math.Pow(10, -6 * random.NextDouble()) })
            .Select(x => Seen(x, 1e300 * (costs[(int)x[0]] + Math.Log10(x[1]))));

        var model = ResponseModel.Of(problem, [.. points]);

        var slice = model.Slice(model.Coordinates[0], [0, 0.1]);
        Assert.Equal([1, 8, 3], slice.Select(point => Math.Round(point.Value / 1e300, 6)));
    }

    private static ProblemEntry Box(int dimension) => StoredStudy.Problem("box") with
    {
        Variables = [.. Enumerable.Range(0, dimension).Select(j => new VariableEntry($"x{j}", "continuous", 0, 1))],
    };

    private static ObservedPoint Seen(double[] x, double value) => new(x, value, 1, KeepsLimits: true);

    private static ResponseModel Fit(int dimension, int points, Func<double[], double> f, int seed, string goal = "minimise")
    {
        var random = new Random(seed);
        var design = Enumerable.Range(0, points * dimension).Select(_ => random.NextDouble()).Chunk(dimension);
        return ResponseModel.Of(Box(dimension) with { Goal = goal }, [.. design.Select(x => Seen(x, f(x)))]);
    }
}
