using ExpensiveOptBench.Problems.Bbob;

namespace ExpensiveOptBench.Problems.Tests;

/// <summary>Makes the BBOB problems, and compares them with COCO's values.</summary>
internal static class Coco
{
    public static IProblem Problem(string suite, int function, int dimension, ulong instance = 1) => suite switch
    {
        "bbob" => new BbobProblem(new() { Instance = instance }, new() { Function = function, Dimension = dimension }),
        "bbob-noisy" => new NoisyProblem(new() { Instance = instance }, new() { Function = function, Dimension = dimension }),
        _ => new MixedIntegerProblem(new() { Instance = instance }, new() { Function = function, Dimension = dimension }),
    };

    public static IEnumerable<int> Functions(string suite) =>
        suite == "bbob-noisy" ? Enumerable.Range(101, 30) : Enumerable.Range(1, 24);

    public static double ValueAt(this IProblem problem, Point point) => ((IExactMean)problem).Mean(point).Objective;

    /// <summary>What a fresh COCO would observe. It seeds each draw from one of two counters, which start at 30.</summary>
    public static IEnumerable<double> Observations(IProblem problem, Point point)
    {
        var (uniforms, normals) = (30, 30);
        while (true)
        {
            yield return problem is NoisyProblem noisy
                ? noisy.Observe(
                    point,
                    () => CocoGenerator.Uniforms(1, ++uniforms)[0],
                    () => CocoGenerator.Normals(CocoGenerator.Uniforms(2, ++normals))[0])
                : problem.Simulate(point, problem.Info.Fidelities[0], new(0)).Objective;
        }
    }

    public static void AssertAgree(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (want, got) => Math.Abs(got - want) <= 1e-9 * Math.Max(1, Math.Abs(want)));
}
