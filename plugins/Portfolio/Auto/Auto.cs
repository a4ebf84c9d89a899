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
[Optimiser("auto", "1.0", "Picks and combines methods to suit the problem; the one to try first.")]
internal sealed class Auto(OptimiserContext context, AutoOptions options) : LoopOptimiser(context), IDisposable
{
    private const decimal CheapSearchShare = 0.15m;
    private const decimal CorrectionShare = 0.15m;
    private const int LeastCallsPerVariable = 25;
    private const int MostCallsPerProposal = 100;
    private const int MostProposals = 60;
    private const double LeastConcordance = 0.7;

    // A Gaussian process gains little from more points than this, and grows slow.
    private const int BayesianBudget = 250;
    private const int BayesianDimension = 100;

    private readonly List<Observation> observations = [];
    private Handover? stage;
    private Race? race;

    private SearchTask Problem => Context.Task;

    private bool IsNoisy => !Problem.TopFidelity.IsDeterministic;

    // Feasibility takes more replications to settle than a ranking does.
    private decimal Reserve => IsNoisy && Problem.Budget >= 20 ? Math.Floor(Problem.Budget * (Problem.StochasticConstraints.Count > 0 ? 0.3m : 0.15m)) : 0;

    public override Point? Recommend() => race?.Leader ?? (IsNoisy ? stage?.Recommendation : null) ?? Recommendation;

    public void Dispose() => stage?.Dispose();

    protected override async Task Search()
    {
        var cheap = new CheapModel(Problem, Evaluate);
        var evidence = IsWorthTesting(cheap) && await RanksWell(cheap) ? await SearchCorrected(cheap) : await SearchTopFidelity();
        if (evidence is not null && Recommendation is not null && IsNoisy)
        {
            Note("race");
            race = new Race(evidence, Evaluate);
            await race.Run(Recommendation, (int)Remaining);
        }
    }

    protected override void Observe(Observation observation)
    {
        if (observation.Fidelity != Problem.TopFidelity)
        {
            return;
        }

        // Without noise the best observation is the answer, whichever stage made it.
        if (!IsNoisy && !observation.Failed && (observations.Count == 0 || Standing.Of(observation, Problem).IsNoWorseThan(Standing.Of(observations[0], Problem))))
        {
            Recommendation = observation.Point;
            observations.Insert(0, observation);
        }
        else
        {
            observations.Add(observation);
        }
    }

    private bool IsWorthTesting(CheapModel cheap) => options.UseCheapModel && Problem.Fidelities.Count > 1 && Problem.Budget >= 10
        && cheap.CallsFor(CheapSearchShare * Problem.Budget) >= LeastCallsPerVariable * Space.Dimension;

    // The share of pairs that both fidelities put in the same order.
    private async Task<bool> RanksWell(CheapModel cheap)
    {
        Note("test the cheap model");
        var points = LatinHypercube.Sample(Space, (int)Math.Clamp(Problem.Budget / 6, 4, 10), Random);
        await cheap.Learn(points);
        var tops = (await Evaluate([.. points.Select(point => new Request(point))])).Where(top => !top.Failed).ToList();
        var agreements = (from a in tops from b in tops where a.Merit < b.Merit select cheap[a.Point].Merit < cheap[b.Point].Merit).ToList();
        return agreements.Count > 0 && agreements.Count(agrees => agrees) >= LeastConcordance * agreements.Count;
    }

    private async Task<Evidence?> SearchCorrected(CheapModel cheap)
    {
        Note("search the cheap model");
        var seeds = (await cheap.Minimise(cheap.CallsFor(CheapSearchShare * Problem.Budget), Random)).ConvertAll(member => member.Point);
        var proposals = (int)Math.Clamp(Remaining - Reserve, 1, IsNoisy ? MostProposals : BayesianBudget);
        var calls = (int)Math.Min(MostCallsPerProposal, CorrectionShare * Problem.Budget / cheap.Fidelity.Cost / proposals);
        var replications = IsNoisy ? (int)Math.Max(1, (Remaining - Reserve) / proposals) : 1;
        var next = seeds[0];
        await Evaluate(new Request(next) { Replications = replications });

        Note("correct it");
        var evidence = new Evidence(Problem, cheap, observations);
        var search = new CorrectedSearch(Space, cheap, evidence, seeds, Random);
        for (var start = Remaining - Reserve; ;)
        {
            evidence.Update(Recommendation ?? next);
            Recommendation = IsNoisy ? evidence.Leaders().FirstOrDefault()?.Point : Recommendation;
            if (Remaining - Reserve < replications + (calls * cheap.Fidelity.Cost) || (!IsNoisy && observations.Count >= BayesianBudget))
            {
                return evidence;
            }

            // Optimism fades with the budget, so that the last proposals refine the answer.
            next = await search.Propose(calls, 2 * (double)((Remaining - Reserve) / start), avoidRepeats: !IsNoisy);
            (await Evaluate(new Request(next) { Replications = replications })).ToList().ForEach(evidence.Add);
        }
    }

    private async Task<Evidence?> SearchTopFidelity()
    {
        var allowance = Remaining - Reserve;
        await HandOver(Space.Dimension <= BayesianDimension ? "gp-bo" : "tpe", Space, allowance > 1.5m * BayesianBudget ? BayesianBudget : allowance);
        if (Remaining - Reserve >= 1)
        {
            var isOrdered = Space.Variables.All(variable => variable.Kind != VariableKind.Categorical);
            await HandOver(isOrdered ? "r-spline" : "adaptive-random", new(Space.Variables, Space.Constraints, Recommendation), Remaining - Reserve);
        }

        if (Recommendation is null || !IsNoisy)
        {
            return null;
        }

        var evidence = new Evidence(Problem, null, observations);
        evidence.Update(Recommendation);
        return evidence;
    }

    private async Task HandOver(string id, Space space, decimal budget)
    {
        Note(id);
        using (stage = new Handover(id, null, Context, Problem with { Space = space, Budget = budget, Fidelities = [Problem.TopFidelity] }))
        {
            await stage.Run(Evaluate);
            Recommendation = Recommend();
        }

        stage = null;
    }

    private void Note(string stageName) => Context.Trace([new("stage", stageName)]);
}
