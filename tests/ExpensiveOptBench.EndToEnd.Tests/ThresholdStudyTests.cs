namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class ThresholdStudyTests
{
    [Fact]
    public void Each_threshold_method_misclassifies_under_five_per_cent_of_the_ambulance_square()
    {
        using var scratch = new Scratch();
        Eob.Run(scratch, "run", Repository.PathTo("results/threshold.json"), "--out", "out").Expect(0);

        var medians = Tables.Query(
            scratch.PathTo("out"),
            "select optimiser, count(value), median(value) < 0.05 from runs group by optimiser order by optimiser");

        Assert.Equal(["directional-grid|20|True", "space-filling|20|True", "straddle|20|True"], medians);
    }
}
