using System.Text.Json;
using ExpensiveOptBench.Results.Manifests;
using static ExpensiveOptBench.Reports.Tests.StoredStudy;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>Studies whose entries were varied.</summary>
internal static class Sweeps
{
    private static readonly string[] Groups =
        ["separable", "moderate conditioning", "ill-conditioned", "multimodal with structure", "weak structure"];

    public static Origin OriginOf(string family, params (string Key, object Value)[] varied) =>
        new(family) { Varied = varied.ToDictionary(one => one.Key, one => JsonSerializer.SerializeToElement(one.Value)) };

    public static string LabelOf(Origin origin) =>
        string.Join(' ', origin.Varied!.Select(one => $"{one.Key}={one.Value}").Prepend(origin.Family));

    /// <summary>A problem on which a value v scores 100 - v. Its dimension, instance and budget follow those keys.</summary>
    public static ProblemEntry Varied(string family, params (string Key, object Value)[] varied)
    {
        var origin = OriginOf(family, varied);
        return Problem(LabelOf(origin)) with
        {
            Id = family,
            Origin = origin,
            Instance = (ulong)Of("instance", 0),
            Budget = Of("budget", 100),
            Variables = Variables(Of("dimension", 2)),
        };

        int Of(string key, int otherwise) => varied.FirstOrDefault(one => one.Key == key).Value as int? ?? otherwise;
    }

    public static VariableEntry[] Variables(int count) =>
        [.. Enumerable.Range(1, count).Select(j => new VariableEntry($"x{j}", "continuous", -5, 5))];

    /// <summary>Makes the entrants with these origins' labels varied ones.</summary>
    public static StoredStudy WithEntrants(this StoredStudy study, params Origin[] origins)
    {
        var byLabel = origins.ToDictionary(LabelOf);
        study.Amend = manifest => manifest with
        {
            Optimisers = [.. manifest.Optimisers.Select(one => one with { Origin = byLabel.GetValueOrDefault(one.Label) })],
        };
        return study;
    }

    /// <summary>
    /// One repeat of each function, dimension and instance, with a budget of 40 evaluations a variable. Entrants with higher
    /// numbers do better, and all do worse in more dimensions. The first two differ in an option.
    /// </summary>
    public static StoredStudy TestBed(int functions, int[] dimensions, int instances, int entrants, int checkpoints = 2)
    {
        var random = new Random(1);
        ProblemEntry[] problems =
        [
            .. from function in Enumerable.Range(1, functions)
               from dimension in dimensions
               from instance in Enumerable.Range(1, instances)
               select Varied("bed", ("function", function), ("dimension", dimension), ("instance", instance)) with
               {
                   Budget = 40 * dimension,
                   Group = Groups[(function - 1) / 5 % Groups.Length],
                   Assessment = Problem("", checkpoints).Assessment,
               },
        ];
        Origin[] varied = [OriginOf("tuned", ("sigma", 0.1)), OriginOf("tuned", ("sigma", 0.5))];
        string[] labels = [.. varied.Select(LabelOf), .. Enumerable.Range(3, entrants - 2).Select(number => $"method-{number}")];
        var study = new StoredStudy(problems);
        foreach (var problem in problems)
        {
            foreach (var (place, label) in labels.Index())
            {
                var pace = (1 + (4.0 * place / entrants)) * (0.5 + random.NextDouble()) / Math.Sqrt(problem.Variables.Count);
                var shares = Enumerable.Range(1, checkpoints).Select(k => k / (double)checkpoints);
                study.AddRun(
                    problem.Label, label, [.. shares.Select(share => Checkpoint(share, 100 / (1 + (3 * pace * share))))]);
            }
        }

        return study.WithEntrants(varied);
    }
}
