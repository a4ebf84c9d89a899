using System.Text.Json;
using ExpensiveOptBench.Results.Assessments;
using ExpensiveOptBench.Results.Journals;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Studies;

namespace ExpensiveOptBench.Workbench.Conformance;

/// <summary>What every problem must do.</summary>
internal sealed class ProblemChecks(Configured problem, string folder)
{
    private const int RandomPoints = 4;
    private const int Replications = 200;
    private const ulong Key = 1;

    public IEnumerable<Check> All() =>
        [
            new("describes itself validly, and alike each time", () => With(DescribesItselfAlike)),
            new("simulates its start and random points at every fidelity", () => With(Simulates)),
            new("depends on its arguments alone", () => With(DependsOnArgumentsAlone)),
            new("has no noise where it declares none", () => With(IsQuietWhereDeclared)),
            new("agrees with its exact mean", () => With(AgreesWithExactMean)),
            new("has a feasible best point, as good as its anchor says", () => With(MeetsItsAnchor)),
            new("draws other instances of the same kind", () => With(DrawsOtherInstances)),
        ];

    private static List<(Point Point, int Fidelity)> Cases(ProblemSetup setup)
    {
        var random = new RandomStream(Key);
        var points = Enumerable
            .Range(0, RandomPoints)
            .Select(_ => setup.Task.Space.Sample(random))
            .Prepend(setup.Task.Space.Start);
        return [.. points.SelectMany(point => setup.Task.Fidelities.Select((_, fidelity) => (point, fidelity)))];
    }

    private static List<Point> Outcomes(
        ProblemSetup setup,
        IEnumerable<(Point Point, int Fidelity)> cases,
        long replication = 0) =>
        [
            .. cases
                .Select(one => setup.Simulate(one.Point, one.Fidelity, replication, Key))
                .Select(result => Point.Of([result.Objective, .. result.Outputs])),
        ];

    private static Estimate Mean(ProblemSetup setup, Point point, int replications) =>
        Estimate.Of([
            .. Enumerable
                .Range(0, setup.Task.TopFidelity.IsDeterministic ? 1 : replications)
                .Select(n => setup.Simulate(point, 0, n, Key)),
        ]);

    private static bool Agrees(Estimate estimate, double value) =>
        Math.Abs(estimate.Value.GetValueOrDefault(double.NaN) - value)
        <= (5 * estimate.StandardError.GetValueOrDefault()) + (1e-5 * Math.Abs(value)) + 1e-12;

    // A simulator may fail in part of its box, but not in all of it.
    private static CheckResult Simulates(ProblemSetup setup) =>
        CheckResult.Of(
            Cases(setup)
                .GroupBy(one => one.Fidelity, one => setup.Simulate(one.Point, one.Fidelity, 0, Key).Error)
                .Where(errors => errors.All(error => error is not null))
                .Select(errors =>
                    $"Every point failed at fidelity \"{setup.Task.Fidelities[errors.Key].Name}\". At the start: "
                        + $"{errors.First()}")
                .FirstOrDefault());

    private static CheckResult IsQuietWhereDeclared(ProblemSetup setup)
    {
        var cases = Cases(setup).FindAll(one => setup.Task.Fidelities[one.Fidelity].IsDeterministic);
        return cases.Count == 0
            ? CheckResult.Skip("it declares every fidelity noisy")
            : CheckResult.Of(
                Outcomes(setup, cases).SequenceEqual(Outcomes(setup, cases, replication: 1))
                    ? null
                    : "Two replications of one point differ at a fidelity with IsDeterministic set. Unset it.");
    }

    private static CheckResult AgreesWithExactMean(ProblemSetup setup)
    {
        if (setup.Problem is not IExactMean stated)
        {
            return CheckResult.Skip("it states none");
        }

        if (stated.IsNoiseFreeValue && !setup.Task.TopFidelity.IsDeterministic)
        {
            return CheckResult.Skip("it states a noise-free value, to which replications need not average");
        }

        var faults =
            from point in Cases(setup).Select(one => one.Point).Distinct()
            let exact = setup.Simulate(point, 0, EvaluationRecord.ExactMean, Key)
            let simulated = Mean(setup, point, Replications)
            where simulated.Value is not null && !Agrees(simulated, exact.Objective)
            select FormattableString.Invariant(
                $"At {point} Mean gives {exact.Error ?? $"{exact.Objective}"}, but replications average {simulated.Value}.");
        return CheckResult.Of(faults.FirstOrDefault());
    }

    private static CheckResult MeetsItsAnchor(ProblemSetup setup)
    {
        if (setup.Info.Anchors is not { BestPoint: { } best } anchors)
        {
            return CheckResult.Skip("it states none");
        }

        if (setup.Task.Space.WhyInfeasible(best) is { } fault)
        {
            return CheckResult.Of($"The anchors' best point is invalid: {fault}. Make them again with `eob anchors`.");
        }

        var estimate = setup.Problem is IExactMean { IsNoiseFreeValue: true }
            ? Estimate.Of([setup.Simulate(best, 0, EvaluationRecord.ExactMean, Key)])
            : Mean(setup, best, setup.Entry.Assessment.FinalReplications);
        return CheckResult.Of(
            Agrees(estimate, anchors.Best)
                ? null
                : FormattableString.Invariant(
                    $"The best anchor is {anchors.Best}, but its point averages {estimate.Value}. Run `eob anchors` again."));
    }

    private ProblemSetup Create(ulong instance = 0) =>
        new(problem.CreateProblem(new() { Folder = folder, Instance = instance }), "check");

    private CheckResult With(Func<ProblemSetup, CheckResult> check)
    {
        using var setup = Create();
        return check(setup);
    }

    private CheckResult DescribesItselfAlike(ProblemSetup setup)
    {
        using var twin = Create();
        return CheckResult.Of(
            JsonSerializer.Serialize(setup.Entry with { UnlistedFiles = twin.Entry.UnlistedFiles })
                == JsonSerializer.Serialize(twin.Entry)
            && setup.Task.Space.Start == twin.Task.Space.Start
                ? null
                : "Two instances have different Info. It may depend only on the options and the context.");
    }

    private CheckResult DependsOnArgumentsAlone(ProblemSetup setup)
    {
        using var twin = Create();
        var cases = Cases(setup);
        return CheckResult.Of(
            Outcomes(setup, cases).SequenceEqual(Outcomes(twin, cases.AsEnumerable().Reverse()).AsEnumerable().Reverse())
                ? null
                : "The same point and streams gave two outcomes. Draw only from the streams passed in, "
                    + "and carry no state between calls.");
    }

    private CheckResult DrawsOtherInstances(ProblemSetup setup)
    {
        if (problem.Plugin.Class.Attribute is ProblemAttribute { HasInstances: false })
        {
            return CheckResult.Skip("it has only one");
        }

        using ProblemSetup other = Create(instance: ulong.MaxValue - 7),
            twin = Create(instance: ulong.MaxValue - 7);
        static IEnumerable<string> Names(ProblemSetup one) => one.Task.Space.Variables.Select(variable => variable.Name);
        var cases = Cases(other).FindAll(one => setup.Task.Space.WhyOutOfBounds(one.Point) is null);
        return CheckResult.Of(
            !Names(setup).SequenceEqual(Names(other)) ? "Another instance has other variables. Keep their names and order."
            : !Outcomes(other, cases).SequenceEqual(Outcomes(twin, cases))
                ? "One instance number gave two problems. Draw from new RandomStream(Instance) alone."
            : cases.Count > 0 && Outcomes(other, cases).SequenceEqual(Outcomes(setup, cases))
                ? "Another instance gives the same outcomes. Use ProblemContext.Instance, or unset HasInstances."
            : null);
    }
}
