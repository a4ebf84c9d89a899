namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>COCO's first sphere is least at (0.2528, -1.1568), with 79.48. Function 109 adds about 1,000.</summary>
public sealed class NoiseFreeTests : IDisposable
{
    private const double AtOrigin = 79.48 + (0.2528 * 0.2528) + (1.1568 * 1.1568);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Eval_shows_the_value_without_noise_beside_the_replications()
    {
        string[] eval = ["eval", "bbob-noisy", "--set", "function=109", "--set", "dimension=2", "--at", "x1=0,x2=0"];

        var point = Eob.Run(scratch, [.. eval, "--format", "json"]).Expect(0).Json[0];

        Assert.Equal(AtOrigin, point.GetProperty("exact").GetDouble(), 1e-9);
        Assert.True(point.GetProperty("mean").GetDouble() > 500);
        Assert.Matches(@"without noise +80\.88209", Eob.Run(scratch, eval).Expect(0).Output);
    }

    [Fact]
    public void Check_does_not_expect_biased_replications_to_average_to_it()
    {
        var study = scratch.Write(
            "bench.json",
            """{ "problems": [{ "use": "bbob-noisy", "options": { "function": 109 } }], "optimisers": ["random"] }""");

        var output = Eob.Run(scratch, "check", study, "--only", "bbob-noisy").Expect(0).Output;

        Assert.Contains("it states a noise-free value", output);
        Assert.Matches("(ok|passed) +has a feasible best point", output);
    }
}
