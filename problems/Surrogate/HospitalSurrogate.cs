using System.Reflection;

namespace ExpensiveOptBench.Problems.Surrogate;

/// <summary>Learnt from the runs of <c>data/training.json</c>, by the commands in <c>docs/surrogates.md</c>.</summary>
[Problem("hospital-surrogate", "1.0", "Boosted trees that stand in for hospital, with its noise, at a fraction of its cost.")]
internal sealed class HospitalSurrogate()
    : LearntProblem(Model, ReadModel(), Anchors.FromResource(Resources, "anchors/hospital-surrogate.json")), ITimed
{
    private const string Model = "hospital.surrogate";

    private static Assembly Resources => typeof(HospitalSurrogate).Assembly;

    // As long as what it stands in for.
    public double Seconds(Point point, Fidelity fidelity, RandomStream random) => Duration.Draw(86, fidelity, random);

    private static string ReadModel()
    {
        using var reader = new StreamReader(Resources.GetManifestResourceStream(Model)!);
        return reader.ReadToEnd();
    }
}
