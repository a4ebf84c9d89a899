using ExpensiveOptBench.Simulation.Surrogates;

namespace ExpensiveOptBench.Workbench.Surrogates;

/// <summary>A surrogate that has been learnt from a log, with the evidence for it.</summary>
internal sealed class SurrogateFit
{
    private const int LeastPoints = 20;
    private const double TrustedCorrelation = 0.8;

    private readonly SurrogateFile file;

    public SurrogateFit(TrainingLog log)
    {
        if (log.Points.Count < LeastPoints)
        {
            throw new InputException(
                $"{log.Source}: {log.Points.Count} distinct points have a value, and a surrogate needs {LeastPoints}. Log more.");
        }

        var folds = Folds.Of(log.Points);
        var fitter = new ResponseFitter(log, folds);
        var fits = log.Info.Outputs.Prepend("objective").Select((name, k) => (Name: name, Fit: fitter.Fit(k))).ToList();
        file = SurrogateFile.Of(log.Info, fits.ConvertAll(one => one.Fit.Response));
        HeldOutUnit = folds.Unit;
        Responses = fits.ConvertAll(one => (one.Name, one.Fit.Quality));
        Warnings = [.. log.Warnings, .. Responses.SelectMany(one => Doubts(one.Name, one.Quality))];
    }

    /// <summary>What was held out whole.</summary>
    public string HeldOutUnit { get; }

    /// <summary>The objective, then each output that has a limit.</summary>
    public IReadOnlyList<(string Name, FitQuality Quality)> Responses { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool IsTrusted => Responses.All(response => response.Quality.RankCorrelation >= TrustedCorrelation);

    /// <summary>Whether a file begins as a model does, and so may be replaced by a newer one.</summary>
    public static bool IsModel(string path) => File.ReadLines(path).Take(2).Any(line => line.Contains("\"surrogateFormat\""));

    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.Write(path, file.ToJson());
    }

    private static IEnumerable<string> Doubts(string name, FitQuality quality)
    {
        if (quality.RankCorrelation is not >= TrustedCorrelation)
        {
            var figures = FormattableString.Invariant($"{quality.RankCorrelation ?? 0:F2}, below {TrustedCorrelation}");
            yield return $"the fit of \"{name}\" is too poor to trust: its held-out rank correlation is {figures}. "
                + "Log more points, or more replications of each.";
        }

        if (quality.NoiseFrom == NoiseSource.Errors)
        {
            yield return $"too few points were replicated, so the noise of \"{name}\" includes the fit's own error.";
        }
    }
}
