using ExpensiveOptBench.Problems.Clinic;
using ExpensiveOptBench.Problems.Ems;
using ExpensiveOptBench.Problems.HomelessCare;
using ExpensiveOptBench.Problems.Hospital;
using ExpensiveOptBench.Problems.Surrogate;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class DurationTests
{
    [Theory]
    [InlineData("hospital", "high", 86)]
    [InlineData("hospital", "single", 8.6)]
    [InlineData("hospital-surrogate", "high", 86)]
    [InlineData("homeless-care", "high", 60)]
    [InlineData("homeless-care", "medium", 3)]
    [InlineData("homeless-care-small", "high", 0.14)]
    [InlineData("ems", "low", 0.3)]
    [InlineData("ems-threshold", "high", 300)]
    [InlineData("clinic", "high", 60)]
    public void Durations_have_the_documented_mean_and_spread(string id, string fidelityName, double mean)
    {
        IProblem problem = id switch
        {
            "hospital" => new HospitalProblem(new(), new()),
            "hospital-surrogate" => new HospitalSurrogate(),
            "homeless-care" => new HomelessCareProblem(new(), new()),
            "homeless-care-small" => new SmallHomelessCareProblem(new(), new()),
            "ems" => new EmsProblem(new(), new()),
            "ems-threshold" => new EmsThresholdProblem(new(), new()),
            _ => new ClinicProblem(new(), new()),
        };
        var (timed, start) = (Assert.IsAssignableFrom<ITimed>(problem), problem.Info.Space.Start);
        var fidelity = problem.Info.Fidelities.Single(offered => offered.Name == fidelityName);

        double[] shares = [.. Enumerable.Range(0, 10_000).Select(key => timed.Seconds(start, fidelity, new((ulong)key)) / mean)];

        Assert.All(shares, share => Assert.True(share > 0));
        Assert.InRange(shares.Average(), 0.98, 1.02);
        Assert.InRange(Math.Sqrt(shares.Average(share => (share - 1) * (share - 1))), 0.28, 0.32);
        Assert.InRange(shares.Count(share => share is > 0.6 and < 1.6), 8800, 9200);
        Assert.InRange(shares.Chunk(16).Average(batch => batch.Max()), 1.55, 1.7);
    }
}
