using System.ComponentModel;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

internal sealed record AutoOptions
{
    [Description("Whether it may use a cheaper fidelity, where there is one.")]
    public bool UseCheapModel { get; init; } = true;
}

/// <summary>
/// Tests the cheap model on a few points. If it ranks them well, searches it and then corrects it; otherwise hands over to
/// methods that suit the task. Under noise, the last part of the budget goes to a race for the final answer.
/// </summary>
[Optimiser("auto", "1.1", "Picks and combines methods to suit the problem; the one to try first.", UsesHistory = true)]
internal sealed class Auto(OptimiserContext context, AutoOptions options) : LoopOptimiser(context), IDisposable
{
    private const decimal CheapSearchShare = 0.15m;
    private const decimal CorrectionShare = 0.15m;
    private const decimal RaceShare = 0.15m;
    private const int LeastCallsPerVariable = 25;
    private const int MostCallsPerProposal = 100;
    private const int Proposals = 80;
    private const int SeedsFromHistory = 16;
    private const double LeastConcordance = 0.7;

    // A Gaussian process gains little from more points than this, and grows slow.
    private const int BayesianBudget = 250;
    private const int BayesianDimension = 100;

    private readonly List<Observation> observations = [];
    private readonly List<Point> rungs = [];
    private Fitness? best;
    private Handover? stage;
    private Race? race;

    private SearchTask Problem => Context.Task;

    private bool IsNoisy => !Problem.TopFidelity.IsDeterministic;

    private decimal Reserve => IsNoisy && Problem.Budget >= 20 ? Math.Floor(RaceShare * Problem.Budget) : 0;

    // On one sample path, the noise that points share drops out of their comparison. A constraint's level would stay biased.
    private bool UsesOneSamplePath => Problem.StochasticConstraints.Count == 0;

    private int Replications => IsNoisy ? (int)Math.Max(1, (Problem.Budget - Reserve) / Proposals) : 1;

    public override Point? Recommend() => race?.Leader ?? (IsNoisy ? stage?.Recommendation : null) ?? Recommendation;

    public void Dispose() => stage?.Dispose();

    protected override async Task Search()
    {
        Context.History.ToList().ForEach(Observe);
        var cheap = new CheapModel(Context, Evaluate);
        var evidence = IsWorthTesting(cheap) && await Test(cheap) is var sample && RanksWell(cheap, sample)
            ? await SearchCorrected(cheap, sample)
            : await SearchTopFidelity();
        if (evidence is not null && Recommendation is not null && IsNoisy)
        {
            Note("race");
            race = new Race(evidence, Context.History, Evaluate);
            await race.Run([Recommendation, .. rungs], (int)Remaining);
        }
    }

    protected override void Observe(Observation observation)
    {
        if (observation.Fidelity != Problem.TopFidelity)
        {
            return;
        }

        observations.Add(observation);

        // Without noise the best observation is the answer, whichever stage made it.
        var fitness = Fitness.Of(observation, Problem);
        if (!IsNoisy && !observation.Failed && (best is null || fitness.IsNoWorseThan(best.Value)))
        {
            (Recommendation, best) = (observation.Point, fitness);
        }
    }

    private bool IsWorthTesting(CheapModel cheap) =>
        options.UseCheapModel && Problem.Fidelities.Count > 1 && (HasBeenSearched(cheap) || CanBeSearched(cheap));

    private bool HasBeenSearched(CheapModel cheap) => cheap.Inherited >= LeastCallsPerVariable * Space.Dimension;

    private bool CanBeSearched(CheapModel cheap) =>
        Problem.Budget >= 10 && cheap.CallsFor(CheapSearchShare * Problem.Budget) >= LeastCallsPerVariable * Space.Dimension;

    // Observations spread over the space, at both fidelities. A search's first points are such, so a history's will do.
    private async Task<List<Observation>> Test(CheapModel cheap)
    {
        Note("test the cheap model");
        var size = (int)Math.Clamp((Problem.Budget + observations.Count) / 6, 4, 10);
        var earlier = observations.GroupBy(one => one.Point).Take(size).ToList();
        var points = earlier.Count < size ? LatinHypercube.Sample(Space, size - earlier.Count, Random) : [];
        await cheap.Learn(earlier.Select(site => site.Key).Concat(points));
        return [.. earlier.SelectMany(site => site), .. await Evaluate([.. points.Select(Probe)])];
    }

    // By the share of pairs that both fidelities put in the same order.
    private static bool RanksWell(CheapModel cheap, List<Observation> sample)
    {
        var tops = sample.FindAll(top => !top.Failed);
        var agreements = (
            from a in tops
            from b in tops
            where a.Objective < b.Objective && a.Point != b.Point
            select cheap[a.Point].Objective < cheap[b.Point].Objective
        ).ToList();
        return agreements.Count > 0 && agreements.Count(agrees => agrees) >= LeastConcordance * agreements.Count;
    }

    private async Task<Evidence?> SearchCorrected(CheapModel cheap, List<Observation> sample)
    {
        Note("search the cheap model");
        var seeds = HasBeenSearched(cheap)
            ? [.. cheap.Ranked.Take(SeedsFromHistory)]
            : (await cheap.Minimise(cheap.CallsFor(CheapSearchShare * Problem.Budget), Random)).ConvertAll(one => one.Point);
        var proposals = Math.Clamp((Remaining - Reserve) / Replications, 1, BayesianBudget);
        var calls = (int)Math.Min(MostCallsPerProposal, CorrectionShare * Problem.Budget / cheap.Fidelity.Cost / proposals);
        var next = seeds[0];
        sample.AddRange(Context.TopHistory.Any(one => one.Point == next) ? [] : await Evaluate(Probe(next)));

        Note("correct it");
        var evidence = new Evidence(Problem, cheap, sample);
        await Recall(evidence, cheap);
        var search = new CorrectedSearch(Space, cheap, evidence, seeds, Random);
        for (var (start, step) = (Remaining - Reserve, 1); ; step++)
        {
            evidence.Update(Recommendation ?? next);
            Recommendation = IsNoisy ? evidence.Leaders().FirstOrDefault()?.Point : Recommendation;
            if (Remaining - Reserve < Replications + (calls * cheap.Fidelity.Cost)
                || (!IsNoisy && observations.Count >= BayesianBudget))
            {
                break;
            }

            // Optimism fades with the budget, so that the last proposals refine the answer, on the safe side of any limit.
            var optimism = 2 * (double)((Remaining - Reserve) / start);
            next = optimism > 0.8 && step % (1 + (2 * Space.Dimension)) == 0
                ? await search.Explore()
                : await search.Propose(
                    calls, belief => belief.At(-optimism, 2 - (1.5 * optimism)), avoidRepeats: !IsNoisy || UsesOneSamplePath);
            (await Evaluate(Probe(next))).ToList().ForEach(evidence.Add);
        }

        foreach (var caution in IsNoisy ? Race.Cautions(Problem) : [])
        {
            rungs.Add(await search.Propose(2 * calls, belief => belief.At(0, caution), avoidRepeats: false));
        }

        return evidence;
    }

    // The best points of the history, as many as a process gains from.
    private async Task Recall(Evidence evidence, CheapModel cheap)
    {
        var sites = Context.TopHistory.Where(one => !evidence.Has(one.Point)).GroupBy(one => one.Point)
            .OrderBy(site => site.Key == Space.Start ? double.MinValue : site.Average(one => one.Merit))
            .Take(BayesianBudget)
            .ToList();
        await cheap.Learn(sites.Select(site => site.Key));
        sites.SelectMany(site => site).ToList().ForEach(evidence.Add);
    }

    private async Task<Evidence?> SearchTopFidelity()
    {
        var (allowance, earlier) = (Remaining - Reserve, Context.TopHistory.Count());
        var modelled = allowance + earlier > 1.5m * BayesianBudget ? Math.Min(allowance, BayesianBudget - earlier) : allowance;
        if (modelled > 0)
        {
            await HandOver(Space.Dimension <= BayesianDimension ? "gp-bo" : "tpe", Space, modelled);
        }

        if (Remaining - Reserve >= 1)
        {
            var isOrdered = Space.Variables.All(variable => variable.Kind != VariableKind.Categorical);
            await HandOver(
                isOrdered ? "r-spline" : "adaptive-random",
                new(Space.Variables, Space.Constraints, Recommendation ?? (earlier > 0 ? Space.Start : null)),
                Remaining - Reserve);
        }

        if (Recommendation is null || !IsNoisy)
        {
            return null;
        }

        var evidence = new Evidence(Problem, null, observations);
        evidence.Update(Recommendation);
        var leaders = evidence.Leaders();
        rungs.AddRange(
            Race.Cautions(Problem).Select(caution => leaders.MinBy(belief => belief.At(0, caution).Key)?.Point).OfType<Point>());
        return evidence;
    }

    private async Task HandOver(string id, Space space, decimal budget)
    {
        Note(id);
        var task = Problem with { Space = space, Budget = budget, Fidelities = [Problem.TopFidelity] };
        using (stage = new Handover(id, null, Context, task))
        {
            await stage.Run(Evaluate);
            Recommendation = Recommend();
        }

        stage = null;
    }

    private Request Probe(Point point) =>
        new(point) { Replications = Replications, FirstReplication = UsesOneSamplePath ? 0 : null };

    private void Note(string stageName) => Context.Trace([new("stage", stageName)]);
}
