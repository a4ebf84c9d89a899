using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

// The stages that use a cheap model: test it, search it, correct it.
internal sealed partial class Auto
{
    private const decimal CheapSearchShare = 0.15m;
    private const decimal CorrectionShare = 0.15m;
    private const int LeastCallsPerVariable = 25;
    private const int MostCallsPerProposal = 100;
    private const int Proposals = 80;
    private const int SeedsFromHistory = 16;
    private const int TestedFromHistory = 20;
    private const int WorthOnOnePath = 20;
    private const double LeastConcordance = 0.7;

    // On one sample path, the noise that points share drops out of their comparison. A constraint's level would stay biased.
    private bool UsesOneSamplePath => Problem.StochasticConstraints.Count == 0;

    private int Replications => IsNoisy ? (int)Math.Max(1, (Problem.Budget - Reserve) / Proposals) : 1;

    // A history that has no cheap evaluations, as a user's own usually is; otherwise empty.
    private HashSet<Observation> Unguided { get; } =
        context.History.All(one => one.Fidelity == context.Task.TopFidelity) ? [.. context.History] : [];

    // Those evaluations count towards the cheap search's share, as far as one whole search or half of the budget.
    private int CallsToSearch(CheapModel cheap) => Math.Max(
        cheap.CallsFor(CheapSearchShare * Problem.Budget),
        Math.Min(
            cheap.CallsFor(Math.Min(CheapSearchShare * (Problem.Budget + Unguided.Count), Problem.Budget / 2)),
            cheap.CallsPerSearch));

    // On the search's own sample path most of the noise is shared, but each earlier evaluation bears all of its own.
    private int Weight(Observation observation) =>
        IsNoisy && UsesOneSamplePath && Unguided.Count > 0 && !Unguided.Contains(observation) ? WorthOnOnePath : 1;

    private bool IsWorthTesting(CheapModel cheap) =>
        options.UseCheapModel && Problem.Fidelities.Count > 1 && (HasBeenSearched(cheap) || CanBeSearched(cheap));

    private bool HasBeenSearched(CheapModel cheap) => cheap.Inherited >= LeastCallsPerVariable * Space.Dimension;

    private bool CanBeSearched(CheapModel cheap) =>
        Problem.Budget >= 10 && CallsToSearch(cheap) >= LeastCallsPerVariable * Space.Dimension;

    // The start, and points spread over the space, at both fidelities. A search's first points are such, so a history's will do.
    private async Task<List<Observation>> Test(CheapModel cheap)
    {
        Note("test the cheap model");
        var size = (int)Math.Clamp((Problem.Budget + observations.Count) / 6, 4, 10);
        var earlier = observations.GroupBy(one => one.Point).Take(Unguided.Count > 0 ? TestedFromHistory : size).ToList();
        var points = earlier.Count < size ? LatinHypercube.Sample(Space, size - earlier.Count, Random) : [];
        points = earlier.Count == 0 ? [.. points[1..].Prepend(Space.Start)] : points;
        hasTriedStart |= earlier.Count == 0;
        await cheap.Learn(earlier.Select(site => site.Key).Concat(points));
        List<Observation> sample = [.. earlier.SelectMany(site => site)];
        await Launch(points, sample.Add);

        // Slots that fall free before enough results are in take more such points, which also serve the correction.
        while (!Slots.AreIdle && sample.DistinctBy(one => one.Point).Count() < size)
        {
            Point[] more = Remaining > Problem.Budget / 3 ? [Space.Sample(Random)] : [];
            await cheap.Learn(more);
            await (more is [] ? Slots.NextResult() : Launch(more, sample.Add));
        }

        return sample;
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
        var promising = Context.History.Where(Unguided.Contains)
            .OrderBy(one => Fitness.Of(one, Problem).Key).Select(one => one.Point);
        var seeds = HasBeenSearched(cheap)
            ? [.. cheap.Ranked.Take(SeedsFromHistory)]
            : (await cheap.Minimise(CallsToSearch(cheap), Random, promising)).ConvertAll(one => one.Point);
        var proposals = Math.Clamp((Remaining - Reserve) / Replications, 1, BayesianBudget);
        var calls = (int)Math.Min(MostCallsPerProposal, CorrectionShare * Problem.Budget / cheap.Fidelity.Cost / proposals);
        var next = seeds[0];
        await Launch(Context.TopHistory.Any(one => one.Point == next) ? [] : [next], sample.Add);

        Note("correct it");
        var evidence = new Evidence(Problem, cheap, sample) { Weight = Weight };
        Slots.AlsoTell(evidence.Add);
        await Recall(evidence, cheap);
        var search = new CorrectedSearch(Space, cheap, evidence, seeds, Random);
        bool CanGoOn() => Remaining - Reserve >= Replications + (calls * cheap.Fidelity.Cost)
            && (IsNoisy || observations.Count + Slots.Pending.Count < BayesianBudget);
        for (var (start, step) = (Remaining - Reserve, 1); CanGoOn(); step++)
        {
            Review(evidence, next);

            // Optimism fades with the budget, so that the last proposals refine the answer, on the safe side of any limit.
            var optimism = 2 * (double)((Remaining - Reserve) / start);
            var (caution, pending) = (2 - (1.5 * optimism), Slots.Pending);
            evidence.Expect(pending, isBold: caution < 0);
            next = optimism > 0.8 && step % (1 + (2 * Space.Dimension)) == 0
                ? await search.Explore(pending)
                : await search.Propose(calls, belief => belief.At(-optimism, caution), !IsNoisy || UsesOneSamplePath, pending);
            await Launch([next], evidence.Add);
        }

        await EnoughToRace();
        Review(evidence, next);
        foreach (var caution in IsNoisy ? Race.Cautions(Problem) : [])
        {
            rungs.Add(await search.Propose(2 * calls, belief => belief.At(0, caution), avoidRepeats: false, pending: []));
        }

        return evidence;
    }

    private void Review(Evidence evidence, Point latest)
    {
        evidence.Update(Recommendation ?? latest);
        Recommendation = IsNoisy ? evidence.Leaders().FirstOrDefault()?.Point : Recommendation;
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

    // Returns when there is room for more.
    private Task Launch(IEnumerable<Point> points, Action<Observation> arrive)
    {
        Slots.Launch(points.Select(Probe), arrive);
        return Slots.Free();
    }

    private Request Probe(Point point) =>
        new(point) { Replications = Replications, FirstReplication = UsesOneSamplePath ? 0 : null };
}
