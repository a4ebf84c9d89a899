using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace ExpensiveOptBench.Optimisers.Portfolio;

internal sealed record WarmStartOptions
{
    [OptimiserId(OptionsProperty = nameof(ThenOptions))]
    [Description("The optimiser that takes over.")]
    public string Then { get; init; } = "gp-bo";

    [Description("That optimiser's options.")]
    public JsonElement? ThenOptions { get; init; }

    [Description("The most of the budget that goes to the cheap model.")]
    [Range(0.0, 0.9, MinimumIsExclusive = true)]
    public decimal CheapShare { get; init; } = 0.1m;

    [Description("How far the second optimiser may go from the cheap optimum, as a share of each range; 1 is anywhere.")]
    [Range(0.0, 1, MinimumIsExclusive = true)]
    public double Radius { get; init; } = 0.2;
}

/// <summary>
/// Optimises the cheap model, then lets another optimiser search around that answer (Burgess 2024, in the review).
/// </summary>
[Optimiser("warm-start", "1.1", "Optimises the cheap model, then hands over to any optimiser near its answer.",
    Needs = Needs.LowFidelity)]
internal sealed class WarmStart(OptimiserContext context, WarmStartOptions options) : OverlappingLoop(context), IDisposable
{
    private Handover? second;

    public override Point? Recommend() => second?.Recommendation ?? Recommendation;

    public void Dispose() => second?.Dispose();

    protected override async Task Search()
    {
        var cheap = new CheapModel(Context, Slots.Evaluate);
        var start = Context.TopHistory.Any(one => !one.Failed)
            ? Space.Start
            : (await cheap.Minimise(cheap.CallsFor(options.CheapShare * Remaining), Random))[0].Point;
        Recommendation = start;
        var task = Context.Task with { Space = Around(start), Budget = Remaining };
        second = new Handover(options.Then, options.ThenOptions, Context, task, Slots);
        await second.Run(Remaining);
    }

    private Space Around(Point centre) => new(Space.Variables.Zip(centre, Narrow), Space.Constraints, centre);

    private Variable Narrow(Variable variable, double centre)
    {
        // A whole number keeps its two neighbours, however small the radius.
        var (unit, step) = (variable.ToUnit(centre), variable.IsDiscrete ? 1 : 0);
        var min = Math.Min(variable.FromUnit(unit - options.Radius), variable.Nearest(centre - step));
        var max = Math.Max(variable.FromUnit(unit + options.Radius), variable.Nearest(centre + step));
        return variable.Kind switch
        {
            VariableKind.Continuous => Variable.Continuous(variable.Name, min, max, variable.Scale),
            VariableKind.Integer => Variable.Integer(variable.Name, (long)min, (long)max, variable.Scale),
            _ => variable,
        };
    }
}
