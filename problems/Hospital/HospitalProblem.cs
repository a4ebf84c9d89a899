using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Hospital;

internal sealed record HospitalOptions : IValidatableObject
{
    [DataFile]
    [Description("CSV file of new infections: date, age, sex, cases. By default, a synthetic district.")]
    public string? Cases { get; init; }

    [DataFile]
    [Description("CSV file of beds in use: date, intensive, ventilated. Intensive excludes ventilated.")]
    public string? Beds { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Cases is null != Beds is null)
        {
            yield return new("\"cases\" and \"beds\" describe one district. Give both files, or neither.");
        }
    }
}

/// <summary>The calibration of BaBSim.Hospital's patient-flow model (Bartz-Beielstein, Rehbach, Mersmann and Bartz).</summary>
[Problem(
    "hospital",
    "1.0",
    "Calibrate 29 parameters of a COVID-19 bed simulator to observed intensive care.",
    HasInstances = true)]
internal sealed class HospitalProblem : IProblem, ITimed
{
    public static readonly Fidelity Single = new("single", 0.1m);
    public static readonly Fidelity Low = new("low", 0.001m) { IsDeterministic = true };

    private const int SimulationsPerMedian = 10;

    private readonly Pathways pathways;
    private readonly PatientFlow patients;
    private readonly ExpectedFlow expected;
    private readonly OccupancyError intensive, ventilated;

    public HospitalProblem(ProblemContext context, HospitalOptions options)
    {
        var district = options is { Cases: { } cases, Beds: { } beds } ? DistrictFiles.Read(cases, beds)
            : context.Instance == 0 ? DistrictFiles.BuiltIn()
            : HiddenDistrict.Draw(new RandomStream(context.Instance));
        (pathways, patients, expected) = (new(district, Parameters.Space.Start), new(district), new(district));
        (intensive, ventilated) = (new(district, count => count.Intensive), new(district, count => count.Ventilated));
        Info = new(Parameters.Space)
        {
            Fidelities = [Fidelity.High, Single, Low],
            DefaultBudget = 200,
            Anchors = options.Cases is null && context.Instance == 0
                ? Anchors.FromResource(typeof(HospitalProblem).Assembly, "anchors/hospital.json")
                : null,
            Assessment = new() { Replications = 20, FinalReplications = 200 },
        };
    }

    public ProblemInfo Info { get; }

    // The mean that Bliek, Guijt and Karlsson (2021) give for an evaluation of the original.
    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration.Draw(86, fidelity, random);

    public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams)
    {
        pathways.MoveTo(point);
        if (fidelity.Name == Low.Name)
        {
            expected.Run(pathways);
            return expected.Intensive.Error(intensive) + expected.Ventilated.Error(ventilated);
        }

        var (candidates, fates) = (streams["candidates"], streams["fates"]);
        Span<double> errors = stackalloc double[fidelity.Name == Single.Name ? 1 : SimulationsPerMedian];
        foreach (ref var error in errors)
        {
            patients.Run(pathways, candidates, fates);
            error = intensive.Of(patients.Intensive.Predictions()) + ventilated.Of(patients.Ventilated.Predictions());
        }

        errors.Sort();
        return (errors[(errors.Length - 1) / 2] + errors[errors.Length / 2]) / 2;
    }
}
