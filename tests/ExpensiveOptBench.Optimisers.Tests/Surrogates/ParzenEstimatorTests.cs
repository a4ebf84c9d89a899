using CsCheck;
using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Sampling;

namespace ExpensiveOptBench.Optimisers.Tests;

public sealed class ParzenEstimatorTests
{
    private static readonly Gen<(int[] Values, int Kind, bool IsModern)> Cases =
        Gen.Select(Gen.Int[0, 40].Array[0, 60], Gen.Int[0, 2], Gen.Bool);

    [Fact]
    public void Hyperopts_density_has_the_centres_widths_and_weights_worked_out_by_hand()
    {
        var density = Fit(Variable.Continuous("x", 0, 10), TpeForm.Hyperopt, 9, 1, 2);
        (double Centre, double Width)[] kernels = [(1, 2), (2, 3), (5, 10), (9, 4)];
        var mass = kernels.Sum(k => Normal.Cdf((10 - k.Centre) / k.Width) - Normal.Cdf(-k.Centre / k.Width));
        foreach (var x in new[] { 0, 1.5, 6, 10 })
        {
            var expected = kernels.Sum(k => Normal.Pdf((x - k.Centre) / k.Width) / k.Width) / mass;
            Assert.Equal(expected, Math.Exp(density.LogDensity([x])) / 10, 1e-12);
        }
    }

    [Fact]
    public void Hyperopt_gives_a_category_its_count_plus_one()
    {
        var density = Fit(Variable.Categorical("x", "a", "b", "c"), TpeForm.Hyperopt, 0, 2, 0, 0);
        Assert.Equal([4.0, 1, 2], [.. Enumerable.Range(0, 3).Select(c => Math.Round(7 * Math.Exp(density.LogDensity([c])), 10))]);
    }

    [Fact]
    public void The_probabilities_of_discrete_values_sum_to_one() => Cases.Sample(
        (values, kind, isModern) =>
        {
            var variable = kind == 0
                ? Variable.Categorical("x", Enumerable.Range(0, 42).Select(c => $"c{c}"))
                : Variable.Integer("x", 1, 41, kind == 1 ? Scale.Linear : Scale.Log);
            var density = Fit(variable, isModern ? TpeForm.Modern : TpeForm.Hyperopt, [.. values.Select(value => value + 1.0)]);
            var all = Enumerable.Range((int)variable.Min, (int)(variable.Max - variable.Min) + 1);
            Assert.Equal(1, all.Sum(x => Math.Exp(density.LogDensity([x]))), 1e-6);
        },
        threads: 1);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Draws_follow_the_density(bool isModern)
    {
        var density = Fit(Variable.Integer("x", 0, 5), isModern ? TpeForm.Modern : TpeForm.Hyperopt, 0, 0, 1, 4, 0);
        var (random, x, shares) = (new RandomStream(1), new double[1], new double[6]);
        for (var draw = 0; draw < 40_000; draw++)
        {
            density.Draw(x, random);
            shares[(int)x[0]] += 1 / 40_000.0;
        }

        Assert.All(shares.Index(), share => Assert.Equal(Math.Exp(density.LogDensity([share.Index])), share.Item, 0.01));
    }

    [Fact]
    public void Hyperopt_calls_four_of_two_hundred_trials_good() => Assert.Equal(4, TpeForm.Hyperopt.GoodCount(200));

    [Fact]
    public void Trials_older_than_the_newest_twenty_five_fade_evenly() =>
        Assert.Equal([1, 14.5, 28, 28], Enumerable.Range(0, 4).Select(k => Math.Round(28 * TpeForm.BadWeight(k, 28), 10)));

    [Fact]
    public void A_failed_trial_is_never_good()
    {
        var history = new TrialHistory(new([Variable.Integer("x", 0, 9)]));
        Array.ForEach([(0, double.PositiveInfinity), (1, 5), (2, 3)], ((double X, double Loss) t) => history.Add([t.X], t.Loss));
        Assert.Equal([3, 5], history.Split(3).Good.Select(trial => trial.Loss));
    }

    private static ParzenEstimator Fit(Variable variable, TpeForm form, params double[] values)
    {
        var history = new TrialHistory(new([variable]));
        Array.ForEach(values, value => history.Add([value], 0));
        var density = new ParzenEstimator(history, [0], form);
        density.Fit(history.Split(0).Bad, TpeForm.BadWeight);
        return density;
    }
}
