using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Runner.Searching;

namespace ExpensiveOptBench.Workbench.Conformance;

/// <summary>What every optimiser must do. Each scenario that it does not decline beforehand, it must finish.</summary>
internal sealed class OptimiserChecks(Configured optimiser, PluginCatalogue catalogue, string folder)
{
    private const int Seeds = 5;
    private const decimal HistoryBudget = 12;
    private const int Slots = 5;
    private const decimal SlotsBudget = 24;

    public IEnumerable<Check> All() =>
        [
            .. Scenario.All.Select(scenario => new Check($"finishes on {scenario.Name}", () => OnEachForm(scenario, Finishes))),
            new("repeats itself exactly", () => OnEachForm(Noisy, RepeatsItself)),
            new("searches alike however often it is asked to recommend", () => OnEachForm(Noisy, IgnoresCheckpoints)),
            new("solves a scaled or shifted objective as well", () => OnEachForm(Scenario.Plain, IgnoresUnits)),
            .. optimiser.UsesHistory ? [new("goes on from a history", GoesOnFromHistory)] : Array.Empty<Check>(),
            .. optimiser.Plugin.Class.Type.IsAssignableTo(typeof(IParallelOptimiser))
                ? [new($"finishes and repeats itself with {Slots} slots", WorksWithSlots)]
                : Array.Empty<Check>(),
        ];

    private static Scenario Noisy => Scenario.Plain with { Noise = 0.05 };

    private static int FirstDifference(Trial one, Trial other)
    {
        var same = one
            .Evaluations.Zip(other.Evaluations)
            .TakeWhile(pair =>
                (pair.First.Fidelity, pair.First.Replication) == (pair.Second.Fidelity, pair.Second.Replication)
                && pair.First.X.SequenceEqual(pair.Second.X))
            .Count();
        return same == one.Evaluations.Count && same == other.Evaluations.Count ? -1 : same;
    }

    private CheckResult OnEachForm(Scenario scenario, Func<Scenario, Form, string?> fault)
    {
        var objections = Form.All.ToDictionary(form => form, form => optimiser.WhyNot(scenario.As(form).Task));
        if (objections.Values.All(objection => objection is not null))
        {
            var classifies = optimiser.Plugin.Class.Type.IsAssignableTo(typeof(IThresholdOptimiser));
            return CheckResult.Skip(objections[new(classifies, HasCheapFidelity: true)]!);
        }

        var faults =
            from form in Form.All
            where objections[form] is null
            let found = fault(scenario, form)
            where found is not null
            select form.HasCheapFidelity ? $"{found} (With two fidelities.)" : found;
        return CheckResult.Of(faults.FirstOrDefault());
    }

    private IOptimiser Create(OptimiserContext context) =>
        optimiser.CreateOptimiser(context with { Folder = folder, Optimisers = catalogue });

    private Trial Run(Scenario scenario, Form form, long seed = 0, int checkpoints = 4, int? slots = null) =>
        Trial.Attempt(scenario.As(form, checkpoints), Create, seed, slots);

    private string? Finishes(Scenario scenario, Form form) => Fault(Run(scenario, form));

    // Large spaces add nothing to this check but time.
    private CheckResult GoesOnFromHistory() => CheckResult.Of((
        from scenario in Scenario.All
        from form in Form.All
        where scenario.Space.Dimension <= 3 && optimiser.WhyNot(scenario.As(form).Task) is null
        let earlier = Run(scenario with { Budget = HistoryBudget }, form).Evaluations
        let whole = scenario with { Budget = HistoryBudget + Math.Min(scenario.Budget, HistoryBudget) }
        where optimiser.WhyNot(whole.As(form).Task with { Budget = whole.Budget - HistoryBudget }) is null
        let fault = Fault(Trial.After(earlier, whole.As(form), new(Create, UsesHistory: true)))
        where fault is not null
        select $"On {scenario.Name}: {fault}").FirstOrDefault());

    private CheckResult WorksWithSlots()
    {
        if (Form.All.FirstOrDefault(form => optimiser.WhyNot(Noisy.As(form).Task) is null) is { } entered && !AsksAhead(entered))
        {
            return CheckResult.Skip("it does not ask while results are pending");
        }

        var faults =
            from whole in Scenario.All
            let scenario = whole with { Budget = Math.Min(whole.Budget, SlotsBudget) }
            from form in Form.All
            where scenario.Space.Dimension <= 3 && optimiser.WhyNot(scenario.As(form).Task) is null
            let run = Run(scenario, form, slots: Slots)
            let twin = scenario.Noise > 0 ? Run(scenario, form, checkpoints: 30, slots: Slots) : run
            let fault = Fault(run) ?? PartsFrom(run, twin)
            where fault is not null
            select $"On {scenario.Name}: {fault}";
        return CheckResult.Of(faults.FirstOrDefault());
    }

    private bool AsksAhead(Form form)
    {
        var created = Create(new(Noisy.As(form).Task, new RandomStream(0)) { Parallel = Slots });
        using (created as IDisposable)
        {
            return created is IParallelOptimiser { AsksAhead: true };
        }
    }

    private static string? PartsFrom(Trial run, Trial twin) => FirstDifference(run, twin) is >= 0 and var index
        ? $"Two runs with one seed and one order of arrival part at evaluation {index}. AskAhead may depend only on the "
            + "context, the results so far and the pending requests, and Recommend must change nothing."
        : null;

    private static string? Fault(Trial run) =>
        run switch
        {
            { End.Error: null } => null,
            { End.Replayable: false, Evaluations: [_, ..] tried } when tried.All(evaluation => evaluation.Error is not null) =>
                null,
            var trial => $"{trial.End.Error} Handle this case, or decline it with Needs or ISelective.",
        };

    private string? RepeatsItself(Scenario scenario, Form form) =>
        FirstDifference(Run(scenario, form), Run(scenario, form)) is >= 0 and var index
            ? $"Two runs with one seed part at evaluation {index}. Draw only from the context's Random, "
                + "and keep no static state."
            : null;

    private string? IgnoresCheckpoints(Scenario scenario, Form form) =>
        FirstDifference(Run(scenario, form, checkpoints: 1), Run(scenario, form, checkpoints: 30)) is >= 0 and var index
            ? $"Runs with few and with many checkpoints part at evaluation {index}. Recommend must change nothing, "
                + "and draw no random number."
            : null;

    private string? IgnoresUnits(Scenario scenario, Form form)
    {
        var plain = MedianLoss(scenario, form);
        foreach (var (factor, shift) in new[] { (1e-18, 0), (1e200, 0), (1, 1e6), (1.0, -1e3) })
        {
            // Rounding sends a search down another path, so the losses need only be alike. A random point loses about 0.12.
            var loss = MedianLoss(scenario with { Objective = unit => (factor * Scenario.Bowl(unit)) + shift }, form);
            if (!(loss <= (2 * plain) + 0.01))
            {
                return FormattableString.Invariant(
                    $"Its median loss is {plain:G3} on f, but {loss:G3} on {factor:G} f + {shift:G}. Standardise the values.");
            }
        }

        return null;
    }

    // The bowl's height at the recommendation, or the share of a threshold's grid that is misclassified.
    private double MedianLoss(Scenario scenario, Form form)
    {
        var threshold = scenario.As(form).Task.Threshold;
        double Loss(Trial trial) =>
            trial.End.Error is not null ? 1
            : threshold is null ? Scenario.Bowl(scenario.Space.ToUnit(trial.Recommendation))
            : threshold
                .Grid.Zip(trial.Region)
                .Average(cell => scenario.Objective(scenario.Space.ToUnit(cell.First)) > threshold.Target == cell.Second ? 0 : 1);
        var losses = Enumerable.Range(0, Seeds).Select(seed => Loss(Run(scenario, form, seed, checkpoints: 1)));
        return SampleSummary.Median(losses)!.Value;
    }
}
