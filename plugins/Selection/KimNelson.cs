using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Selection;

internal sealed record KimNelsonOptions
{
    [Description("The least difference worth detecting, in the objective's units. By default set to suit the budget.")]
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? IndifferenceZone { get; init; }

    [Description("The chance allowed of missing a best candidate that leads by the indifference zone.")]
    [Range(0, 0.5, MinimumIsExclusive = true)]
    public double Alpha { get; init; } = 0.05;

    [Description("Replications of every candidate in the first stage.")]
    [Range(2, 1_000_000)]
    public int InitialReplications { get; init; } = 10;

    [Description("The most points to select among. By default all, if the budget covers their first stage, or else a sample.")]
    [Range(1, 5000)]
    public int? Candidates { get; init; }
}

/// <summary>The fully sequential procedure of Kim and Nelson (2001), with common random numbers.</summary>
[Optimiser("kn", "1.1", "Eliminates noisy candidates until one is left, with a stated chance that it is the best.")]
internal sealed class KimNelson(OptimiserContext context, KimNelsonOptions options)
    : SelectionProcedure(context), IVariant<KimNelsonOptions>
{
    public static string? Departure(SearchTask task, KimNelsonOptions options) =>
        Sampling(task, options.Candidates, options.InitialReplications);

    /// <summary>The paper's h², which sets the width of the continuation region.</summary>
    public static double HSquared(int systems, int firstStage, double alpha) =>
        (firstStage - 1) * (PortableMath.Pow(2 * alpha / (systems - 1), -2.0 / (firstStage - 1)) - 1);

    protected override async Task Search()
    {
        var systems = Contenders = Systems(options.Candidates, options.InitialReplications);
        var firstStage = IsDeterministic ? 1 : options.InitialReplications;
        var observations = await Replicate(first: 0, count: firstStage);
        if (IsDeterministic || systems.Count == 1)
        {
            return;
        }

        Tally[] tallies = [.. systems.Select(TallyOf)];
        var deviations = PairedDeviations([.. observations.Select(observation => observation.Merit).Chunk(firstStage)]);
        var hSquared = HSquared(systems.Count, firstStage, options.Alpha);
        var delta = options.IndifferenceZone ?? AffordableZone(tallies, deviations, hSquared);
        int[] alive = [.. Enumerable.Range(0, systems.Count)];
        for (var r = firstStage; ; r++)
        {
            alive = [.. alive.Where(i => !alive.Any(j => Eliminates(j, i, r)))];
            Contenders = [.. alive.Select(i => systems[i])];
            Context.Trace([new("replications", r), new("survivors", alive.Length), new("indifferenceZone", delta)]);
            if (alive.Length == 1 || double.IsInfinity(tallies[alive[0]].Mean))
            {
                return;
            }

            await Replicate(first: r, count: 1);
        }

        // Where the region has closed, an exact tie goes to the earlier system, or equal systems would never part.
        bool Eliminates(int j, int i, int r)
        {
            var deviation = deviations[Math.Max(i, j)][Math.Min(i, j)];
            var margin = deviation == 0 ? 0 : (hSquared * deviation * (deviation / delta) / (2.0 * r)) - (delta / 2);
            var lead = tallies[i].Mean - tallies[j].Mean;
            return margin > 0 ? lead > margin : lead > 0 || (lead == 0 && j < i);
        }
    }

    /// <summary>The standard deviation of the first stage's paired differences, as a lower triangle.</summary>
    private static double[][] PairedDeviations(double[][] firstStage) =>
        [.. firstStage.Select((one, i) => firstStage.Take(i + 1).Select(other =>
        {
            var differences = new Tally();
            foreach (var (a, b) in one.Zip(other))
            {
                differences.Add(a - b);
            }

            return differences.StandardDeviation;
        }).ToArray())];

    // A pair is decided within h² S² / delta² replications. This zone lets the two leaders use what is left of the budget.
    private double AffordableZone(Tally[] tallies, double[][] deviations, double hSquared)
    {
        int[] leaders = [.. Enumerable.Range(0, tallies.Length).OrderBy(i => tallies[i].Mean).Take(2).Order()];
        var deviation = deviations[leaders[1]][leaders[0]] is > 0 and var paired ? paired : deviations.Max(row => row.Max());
        return deviation * Math.Sqrt(hSquared / (options.InitialReplications + ((double)Remaining / 2)));
    }

    private Task<IReadOnlyList<Observation>> Replicate(long first, int count) =>
        Evaluate([.. Contenders.Select(point => new Request(point) { FirstReplication = first, Replications = count })]);
}
