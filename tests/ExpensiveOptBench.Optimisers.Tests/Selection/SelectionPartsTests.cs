using CsCheck;
using ExpensiveOptBench.Numerics;
using ExpensiveOptBench.Optimisers.Selection;

namespace ExpensiveOptBench.Optimisers.Tests;

public class SelectionPartsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e200)]
    [InlineData(1e-200)]
    public void The_shares_of_three_systems_are_those_worked_by_hand_at_any_scale(double unit)
    {
        Tally[] tallies = [.. Enumerable.Range(0, 3).Select(mean => TallyOf((mean - 1) * unit, mean * unit, (mean + 1) * unit))];
        Assert.Equal([0.45194, 0.43845, 0.10961], Allocation.Shares(tallies).Select(share => Math.Round(share, 5)));
    }

    [Fact]
    public void Pooling_keeps_a_share_for_a_group_whose_first_two_members_agree()
    {
        // The pooled variance is 1, so the shrunk ones are 4/3 and 2/3. Two shares stand as their standard deviations do.
        var shares = Allocation.Shares([TallyOf(-1, 1), TallyOf(3, 3)], pooledDegrees: 2);
        Assert.Equal(Math.Sqrt(2), shares[0] / shares[1], 1e-9);
    }

    [Fact]
    public void Ties_and_failures_still_give_shares_that_sum_to_one() =>
        Gen.Int[0, 2].Select(n => n < 2 ? n : double.PositiveInfinity).Array[1, 3].Array[1, 5].Sample(values =>
            Assert.Equal(1, Allocation.Shares([.. values.Select(TallyOf)]).Sum(), 1e-12));

    [Fact]
    public void A_tally_leaves_out_failures_until_they_are_the_majority()
    {
        Assert.Equal(3, TallyOf(2, double.NaN, 4, double.PositiveInfinity).Mean);
        Assert.Equal(double.PositiveInfinity, TallyOf(2, double.NaN, double.NaN).Mean);
    }

    [Fact]
    public void The_constant_of_kn_is_that_worked_by_hand() => Assert.Equal(11.42941, KimNelson.HSquared(5, 10, 0.05), 1e-5);

    [Fact]
    public void Sorted_k_means_is_as_good_as_trying_every_division_into_three() =>
        Gen.Int[0, 1000].ArrayUnique[3, 14].Sample(numbers =>
        {
            double[] values = [.. numbers.Order().Select(number => (double)number)];
            double Scatter(int second, int third) =>
                new[] { values[..second], values[second..third], values[third..] }
                    .Sum(run => run.Sum(v => Math.Pow(v - run.Average(), 2)));

            var least = Enumerable.Range(1, values.Length - 2)
                .Min(a => Enumerable.Range(a + 1, values.Length - 1 - a).Min(b => Scatter(a, b)));
            var starts = SortedKMeans.Starts(values, 3);
            Assert.Equal(least, Scatter(starts[1], starts[2]), 1e-6);
        });

    [Fact]
    public void A_small_space_is_listed_whole_and_a_large_one_sampled_without_repeats()
    {
        var space = new Space(
            [Variable.Integer("a", 0, 9), Variable.Integer("b", 0, 9)], [LinearConstraint.AtMost("sum", [1, 1], 9)]);
        var (all, sample) = (Candidates.Of(space, 55, 20, new(1)), Candidates.Of(space, 54, 20, new(1)));
        Assert.Equal(55, all.Distinct().Count(point => point.Sum() <= 9));
        Assert.Equal(20, sample.Intersect(all).Count());
        Assert.Equal(space.Start, sample[0]);
    }

    private static Tally TallyOf(params double[] values)
    {
        var tally = new Tally();
        Array.ForEach(values, tally.Add);
        return tally;
    }
}
