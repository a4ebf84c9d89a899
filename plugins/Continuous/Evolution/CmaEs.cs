using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Optimisers.Continuous;

internal sealed record CmaEsOptions
{
    [Description("Whether a linear or quadratic model ranks most of each generation (lq-CMA-ES). If false, all are simulated.")]
    public bool Model { get; init; } = true;

    [Description("The first standard deviation, as a share of each variable's range.")]
    [Range(1e-6, 1)]
    public double Sigma { get; init; } = 1.0 / 6;

    [Description("The first size of a generation, which each restart doubles. By default 4 + 3 ln d, or more under noise.")]
    [Range(4, CmaEs.LargestPopulation)]
    public int? Population { get; init; }

    [Description("Under noise, the replications at each point. By default 1, or more if the budget is large.")]
    [Range(1, 1_000_000)]
    public int? Replications { get; init; }
}

/// <summary>
/// The covariance matrix adaptation evolution strategy, with a growing population (Auger and Hansen 2005), a margin for integers
/// (Hamano and others 2022) and the lq model (Hansen 2019).
/// </summary>
[Optimiser("cma-es", "1.0", "An evolution strategy that learns the shape of a valley, helped by a quadratic model.")]
internal sealed class CmaEs(OptimiserContext context, CmaEsOptions options)
    : RestartingSearch(context, widestCell: 1), ISelective<CmaEsOptions>
{
    public const int LargestPopulation = 2000;

    private const double TrustedAgreement = 0.85;

    // A larger population is of no use unless it can live for so many generations.
    private const int LeastGenerations = 30;

    // Noise that common random numbers leave is averaged away best by a larger population, if the budget allows one.
    private const double MostNoisyGrowth = 3;

    private int? firstPopulation = options.Population;

    protected override bool NeedsNeighbourSearch => false;

    public static string? WhyNot(SearchTask task, CmaEsOptions options) => Box.WhyNot(task.Space);

    protected override async Task<Site?> Descend(Site start, int restarts)
    {
        firstPopulation ??= await FirstPopulation();
        var (d, population) = (Box.Dimension, Population(firstPopulation.Value, restarts));
        Path.Renew(options.Replications ?? AffordableReplications(population));
        var distribution = new Distribution(Box, new(d, population), start.X, options.Sigma);
        var model = options.Model ? new LqModel(d, population, (double)Context.Task.Budget) : null;
        var progress = new Progress(d, population);
        var first = await Path.At(start);
        model?.Add([(start, first)]);
        while (!IsSpent && !HasEnded(distribution, progress, population))
        {
            List<Offspring> offspring = model?.Optimum() is { } optimum ? [distribution.Towards(Box.Confine(optimum))] : [];
            offspring.AddRange(Enumerable.Range(0, population - offspring.Count).Select(_ => distribution.Draw(Random)));
            Site[] sites = [.. offspring.Select(member => member.Site)];

            Path.Renew(Path.Replications);
            var values = model is null ? await Path.At(sites) : await Screen(sites, model);
            distribution.Update(Rank(offspring, values));
            progress.Add(values.Min());
            Context.Trace([new("population", population), new("sigma", distribution.StepSize), new("value", values.Min())]);

            // A restart first spreads out, and the last answer stands until it has drawn together again.
            if (progress.HasSucceeded && (restarts == 0 || distribution.Generation > progress.Window))
            {
                Propose(Box.Snap(distribution.Mean));
            }
        }

        return progress.IsLost ? null : Box.Snap(distribution.Mean);
    }

    // A member outside the feasible region has its site's value, and a penalty in the generation's own spread (Hansen and others
    // 2009). The mean can then settle on a bound, and the distribution keeps its shape.
    private static List<Offspring> Rank(List<Offspring> offspring, double[] values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).DefaultIfEmpty().Order()];
        var spread = sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
        return
        [
            .. from member in offspring.Index()
               let excess = member.Item.Excess
               orderby values[member.Index] + (excess > 0 ? 2 * spread * excess : 0), excess
               select member.Item,
        ];
    }

    private async Task<int> FirstPopulation()
    {
        var usual = Strategy.DefaultPopulation(Box.Dimension);
        var growth = Math.Min(Allowance / (usual * (10 + (4.0 * Box.Dimension))), MostNoisyGrowth);
        return Path.IsNoisy && growth >= 1.25 && !await NoiseCancels() ? (int)(growth * usual) : usual;
    }

    /// <summary>Whether common random numbers give the start and a close neighbour nearly the same noise.</summary>
    private async Task<bool> NoiseCancels()
    {
        var neighbour = Box.Around(Box.Start, Enumerable.Range(0, Box.Dimension).MinBy(Box.IsInteger), 1e-3)[0];
        Path.Renew(replications: 4);
        await Path.At([Box.Start, neighbour]);
        return Path.DeviationBetween(neighbour, Box.Start) <= Path.TallyAt(Box.Start).StandardDeviation / 2;
    }

    private int Population(int first, int restarts)
    {
        var most = Math.Min(Allowance / LeastGenerations, LargestPopulation);
        return (int)Math.Max(first, Math.Min(Math.ScaleB(first, restarts), most));
    }

    // Ranks of single replications lead to the best median, which on a skewed simulator is not the best mean. So a budget that
    // pays for more generations than convergence takes is spent on replications.
    private int AffordableReplications(int population) =>
        (int)Math.Clamp(Allowance / (population * (LeastGenerations + (10.0 * Box.Dimension))), 1, 1e6);

    private bool HasEnded(Distribution distribution, Progress progress, int population)
    {
        var affordsRestart = Allowance >= 2.0 * population * Path.Replications * LeastGenerations;
        return progress.IsLost || distribution.IsDegenerate || distribution.Reach is < 1e-13 or > 1e3
            || (Path.IsNoisy ? progress.IsLevel && affordsRestart : progress.IsFlat);
    }

    /// <summary>Simulates the model's favourites until it ranks them well, and then lets it speak for the generation.</summary>
    private async Task<double[]> Screen(Site[] sites, LqModel model)
    {
        var (paid, abreast) = (0, Math.Max(1, Context.Parallel / Path.Replications));
        for (var due = 1 + (int)Math.Max(0.02 * sites.Length, 4 - model.Count); ; due += (due + 1) / 2)
        {
            // Slots that would stand idle cost no time.
            due = (due + abreast - 1) / abreast * abreast;
            Site[] favourites = [.. sites.Where(site => !Path.Knows(site)).OrderBy(model.Predict).Take(due - paid)];
            await Path.At(favourites);
            paid = due;

            Site[] known = [.. sites.Where(Path.Knows)];
            var truth = await Path.At(known);
            model.Add(known.Zip(truth));
            if (known.Length == sites.Length)
            {
                return truth;
            }

            // The model knows nothing of failures, so it cannot speak for a generation that has one.
            var newest = (int)Math.Max(15, Math.Min(1.2 * known.Length, 0.75 * sites.Length));
            if (truth.All(double.IsFinite) && model.Agreement(newest) >= TrustedAgreement)
            {
                double[] guesses = [.. sites.Select(model.Predict)];
                var (leastGuess, leastTruth) = (guesses.Min(), truth.Min());
                return [.. guesses.Select(guess => guess - leastGuess + leastTruth)];
            }
        }
    }
}
