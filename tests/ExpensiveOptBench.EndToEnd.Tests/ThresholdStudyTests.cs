namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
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

    [Fact]
    public void Stored_runs_are_judged_again_when_the_reference_changes_and_never_mixed()
    {
        Processes.RequireLinux();
        using var scratch = new Scratch();
        scratch.Write("sim.sh", """sed 's/.*"a":\([0-9]*\).*/\1/'""");
        Finished Run(string region, string folder, params string[] more) => Eob.RunStudy(
            scratch,
            $$"""
            { "repeats": 2, "optimisers": ["straddle"], "problems": [{ "use": "command", "budget": 12,
                "anchors": { "baseline": 0.4, "best": 0, "region": ["{{region}}"] },
                "options": { "command": ["sh", "sim.sh"], "goal": "threshold", "target": 1.5, "gridPoints": 5, "deterministic": true,
                             "variables": [{ "name": "a", "type": "integer", "min": 0, "max": 4 }] } }] }
            """,
            folder,
            more);
        List<string> Values(string folder) => Tables.Query(scratch.PathTo(folder), "select distinct value from runs");

        Run("00111", "first", "--shard", "0/2").Expect(0);
        Run("00011", "second", "--shard", "1/2").Expect(0);
        Assert.Equal(["0", "0.2"], [.. Values("first"), .. Values("second")]);
        Assert.Contains("has other anchors", Eob.Run(scratch, "merge", "first", "second", "--out", "whole").Expect(2).Errors);

        Assert.Contains("anchors of \"command\" have changed", Run("00111", "second", "--shard", "1/2").Expect(0).Errors);
        Eob.Run(scratch, "merge", "first", "second", "--out", "whole").Expect(0);
        Assert.Equal(["0"], Values("whole"));

        Assert.Contains("cannot be judged again", Run("00011", "whole").Expect(2).Errors);
    }
}
