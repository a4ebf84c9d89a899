using System.Globalization;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Searching;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Optimisers.Tests.Portfolio;

/// <summary>What 50 earlier evaluations are worth to <c>auto</c>. <c>EOB_REPEATS</c> sets how many seeds are tried.</summary>
public sealed class HeadStartTests
{
    private static readonly int Repeats =
        int.Parse(Environment.GetEnvironmentVariable("EOB_REPEATS") ?? "6", CultureInfo.InvariantCulture);

    [Theory, Long]
    [InlineData("hartmann6", true)]
    [InlineData("hartmann6", false)]
    [InlineData("ems", true)]
    [InlineData("ems", false)]
    public void Twenty_more_evaluations_come_close_to_fifty_from_nothing(string id, bool hasCheapModel)
    {
        var problem = KnownOptimum.Problem(id, library: id == "ems" ? "Ems" : "TestFunctions");
        var auto = BuiltIn.Optimiser("auto", hasCheapModel ? "{}" : """{ "useCheapModel": false }""");
        Trial Run(int budget, int seed, IReadOnlyList<EvaluationRecord> history) =>
            Trial.Attempt(new ProblemSetup(problem, id, budget, AtTheEndOnly) { Earlier = history }, auto, seed);
        Trial RunFromAnywhere(int seed) =>
            Trial.Attempt(new ProblemSetup(problem, id, 50, info => AtTheEndOnly(WithRandomStart(info, seed))), auto, seed);
        double Score(Trial trial) => 100 * (trial.Assess(problem) - problem.Info.Anchors!.Baseline)
            / (problem.Info.Anchors.Best - problem.Info.Anchors.Baseline);

        // Each later run has random numbers of its own, as it would in a new study.
        var scores = (
            from seed in Enumerable.Range(0, Repeats)
            let first = Run(50, seed, [])
            select (
                Nothing: Score(first),
                Anywhere: Score(RunFromAnywhere(seed)),
                Own: Score(Run(20, ~seed, first.Evaluations)),
                Random: Score(Run(20, ~seed, RandomPoints(problem, seed))))).ToList();

        TestContext.Current.TestOutputHelper!.WriteLine($"From nothing: {scores.Average(one => one.Nothing):F1}");
        TestContext.Current.TestOutputHelper!.WriteLine($"From a random start: {scores.Average(one => one.Anywhere):F1}");

        // A history hides the problem's start, which on hartmann6 lies in the best valley. So random points are set against
        // a run that does not know it either.
        Assert.Multiple(
            () => AssertLosesAtMost(0.5, "its own", scores.ConvertAll(one => one.Own - one.Nothing)),
            () => AssertLosesAtMost(2, "random points", scores.ConvertAll(one => one.Random - one.Anywhere)));
    }

    private static ProblemInfo AtTheEndOnly(ProblemInfo info) =>
        info with { Assessment = info.Assessment with { Checkpoints = 1 } };

    private static ProblemInfo WithRandomStart(ProblemInfo info, int seed) =>
        info with { Space = new(info.Space.Variables, info.Space.Constraints, info.Space.Sample(new RandomStream((ulong)seed))) };

    private static List<EvaluationRecord> RandomPoints(IProblem problem, int seed)
    {
        var (setup, random) = (new ProblemSetup(problem, "earlier"), new RandomStream((ulong)seed));
        return [.. Enumerable.Range(0, 50).Select(n => setup.Simulate(setup.Task.Space.Sample(random), 0, n, (ulong)seed))];
    }

    // Or no more than two standard errors, where the seeds differ too much to tell.
    private static void AssertLosesAtMost(double points, string history, List<double> gains)
    {
        var mean = gains.Average();
        var error = Math.Sqrt(gains.Sum(gain => (gain - mean) * (gain - mean)) / (gains.Count - 1) / gains.Count);
        TestContext.Current.TestOutputHelper!.WriteLine($"Gain after {history}: {mean:F1}, with a standard error of {error:F1}");
        Assert.InRange(mean, -Math.Max(2 * error, points), 100);
    }
}
