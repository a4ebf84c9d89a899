using System.ComponentModel;
using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

internal sealed record AutoOptions
{
    [Description("Whether it may use a cheaper fidelity, where there is one.")]
    public bool UseCheapModel { get; init; } = true;
}

/// <summary>
/// Tests the cheap model on a few points. If it ranks them well, searches it and then corrects it. Otherwise it shares the budget
/// among methods by what each is gaining, or hands over where those do not apply. Under noise, correcting and handing over end
/// with a race for the final answer.
/// With several slots, each stage begins while the last results of the one before are still to come.
/// </summary>
[Optimiser("auto", "2.0", "Picks and combines methods to suit the problem; the one to try first.", UsesHistory = true)]
internal sealed partial class Auto(OptimiserContext context, AutoOptions options) : OverlappingLoop(context), IDisposable
{
    private const decimal RaceShare = 0.15m, CategoryShare = 0.5m, LongStepShare = 0.8m;

    // A Gaussian process of the whole space grows slow with more points than this.
    private const int BayesianBudget = 250;

    // Beyond this many features, a local model has too few sites for each.
    private const int AdaptiveDimension = 60;

    private readonly List<Observation> observations = [];
    private readonly List<Point> rungs = [];
    private readonly List<Handover> stages = [];
    private Fitness? best;
    private bool hasTriedStart;
    private Race? race;
    private AdaptiveSearch? adaptive;

    private SearchTask Problem => Context.Task;

    private bool IsNoisy => !Problem.TopFidelity.IsDeterministic;

    private bool IsOrdered => Space.Variables.All(variable => variable.Kind != VariableKind.Categorical);

    private decimal Reserve => IsNoisy && Problem.Budget >= 20 ? Math.Floor(RaceShare * Problem.Budget) : 0;

    public override Point? Recommend() =>
        race?.Leader ?? (IsNoisy ? adaptive?.Recommendation ?? stages.LastOrDefault()?.Recommendation : null) ?? Recommendation;

    public void Dispose()
    {
        stages.ForEach(stage => stage.Dispose());
        adaptive?.Dispose();
    }

    protected override async Task Search()
    {
        Context.History.ToList().ForEach(Observe);
        var cheap = new CheapModel(Context, Slots.Evaluate);
        var evidence = IsWorthTesting(cheap) && await Test(cheap) is var sample && RanksWell(cheap, sample)
            ? await SearchCorrected(cheap, sample)
            : await SearchAdaptively() ? null : await SearchInStages();
        if (evidence is not null && Recommendation is not null && IsNoisy)
        {
            Note("race");
            race = new Race(evidence, Context.History, Slots);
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
        hasTriedStart |= observation.Point == Space.Start;

        // Without noise the best observation is the answer, whichever stage made it.
        var fitness = Fitness.Of(observation, Problem);
        if (!IsNoisy && !observation.Failed && (best is null || fitness.IsNoWorseThan(best.Value)))
        {
            (Recommendation, best) = (observation.Point, fitness);
        }
    }

    // False if the task is one for gp-bo, which models limits on outputs, or has too many variables.
    private async Task<bool> SearchAdaptively()
    {
        var fitsLocalModels = new FeatureMap(Space).Dimension is > 0 and <= AdaptiveDimension;
        if (Problem.StochasticConstraints.Count > 0 || !fitsLocalModels || Remaining < 1)
        {
            return false;
        }

        // The local methods cannot weigh one category against another that is not yet tuned, so gp-bo chooses among them first.
        adaptive = Adaptive(IsOrdered ? Space : StartingAt(await Lead(CategoryShare)));

        // Its long steps also stand out of noise in which short ones are lost.
        if (IsOrdered && adaptive is NoisySearch noisy && await noisy.AreStepsLostInNoise())
        {
            // Until the next search begins, the recommendation is to be gp-bo's.
            adaptive = null;
            adaptive = Adaptive(StartingAt(await Lead(LongStepShare)));
        }

        await adaptive.Run();
        return true;
    }

    private AdaptiveSearch Adaptive(Space space)
    {
        var context = Context with { Task = Problem with { Space = space } };
        return IsNoisy ? new NoisySearch(context, Slots, observations) : new ExactSearch(context, Slots, observations);
    }

    private Space StartingAt(Point? start) => new(Space.Variables, Space.Constraints, start);

    // Finalists are picked once most of the search's results are in. With no race to come, nothing is gained by haste.
    private Task EnoughToRace() =>
        Slots.Until(() => Slots.AreIdle || (Reserve > 0 && observations.Count(one => !one.Failed) >= Slots.Pending.Count));

    private void Note(string stageName) => Context.Trace([new("stage", stageName)]);
}
