namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A program of the study's own author, which runs with all of that user's rights.</summary>
[Optimiser("external", "1.0", "A program in any language, over JSON lines; Python has a module for it.",
    EntersAnyGoal = true, DependsOnPlatform = true)]
internal sealed class ExternalOptimiser(OptimiserContext context, ExternalOptions options)
    : ProgramOptimiser(
        context, new(context, new(options.Command, context.Folder, Numbered.Marker(), Wire.Json), options.ReplySeconds)),
    ISelective<ExternalOptions>
{
    public static string? WhyNot(SearchTask task, ExternalOptions options) => task switch
    {
        { Threshold: not null } when options.Goal == EnteredGoal.Minimise =>
            "its \"goal\" is to minimise, and this problem asks where a threshold is crossed",
        { Threshold: null } when options.Goal == EnteredGoal.Threshold =>
            "its \"goal\" is a threshold, and this problem has none",
        _ => options.Needs.Where(need => Lacks(task, need))
            .Select(need => $"it needs {Wire.Word(need)}, which this problem does not offer")
            .FirstOrDefault(),
    };

    private static bool Lacks(SearchTask task, Needs need) => need switch
    {
        Needs.LowFidelity => task.Fidelities.Count < 2,
        Needs.NumericVariables => task.Space.Variables.Any(variable => variable.Choices.Count > 1),
        Needs.BoxOnly => task.Space.Constraints.Count > 0,
        _ => false,
    };
}
