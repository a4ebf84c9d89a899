using ExpensiveOptBench.Reports.Modelling;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Results.Optimising;
using static ExpensiveOptBench.Reports.Text.Wording;

namespace ExpensiveOptBench.Reports.Optimising;

/// <summary>The model of a search's evaluations, if they bear one, and what to tell a reader about it.</summary>
internal sealed class Landscape
{
    private readonly ProblemEntry problem;
    private readonly int topPoints;

    /// <summary>A cheaper fidelity stands in only where the better ones give no model that fits.</summary>
    public Landscape(SearchRecord search)
    {
        (problem, topPoints) = (search.Problem, search.Points().Count);
        var needed = ResponseModel.PointsNeeded(problem);
        foreach (var level in Enumerable.Range(0, problem.Fidelities.Count).TakeWhile(_ => Model is null))
        {
            if (search.Points(level) is var points && Math.Min(points.Count, ResponseModel.MostPoints) >= needed)
            {
                var model = ResponseModel.Of(problem, points);
                Model = model.IsUseful ? model : null;
                (Tried, Level) = Model is not null || Tried is null ? (model, level) : (Tried, Level);
            }
        }
    }

    /// <summary>Null unless it fits well enough to be shown.</summary>
    public ResponseModel? Model { get; }

    /// <summary>The same, or else the one that does not fit; null if there were too few points to try.</summary>
    public ResponseModel? Tried { get; }

    /// <summary>The fidelity of its evaluations.</summary>
    public int Level { get; }

    /// <summary>The variables that mattered, from the most important down.</summary>
    public IEnumerable<(Coordinate Coordinate, double Share)> Important =>
        Model?.Coordinates.Zip(Model.Importance).Where(pair => pair.Second > 0).OrderByDescending(pair => pair.Second)
        ?? Enumerable.Empty<(Coordinate, double)>();

    /// <summary>Where the model comes from and how well it fits, or why there is none.</summary>
    public string Account => (Model, Tried) switch
    {
        ({ } model, _) =>
            $"This comes from a model of {Source(model)}, not from fresh simulations. {Quality(model)}"
            + (Level > 0 ? " The top fidelity's own evaluations gave no model that fits, and its objective may differ." : "")
            + (model.Capped > 0 ? $" The {Count(model.Capped, "worst value")} had to be capped for that." : ""),
        (_, { Fit: null } flat) => $"The objective is the same at all {Source(flat)}, so no variable was seen to matter.",
        (_, { } poor) =>
            "There are too few evaluations, for so rough or noisy an objective, to tell which variables mattered. A model of "
            + $"{Source(poor)} bears out no variable well enough. {Quality(poor)}",
        _ when ResponseModel.PointsNeeded(problem) > ResponseModel.MostPoints => "There are too many variables for a model.",
        _ => "There are too few evaluations to tell which variables mattered. The search has values at "
            + $"{Count(topPoints, "point")}, and a model needs {ResponseModel.PointsNeeded(problem)}.",
    };

    private static string Quality(ResponseModel model) =>
        (model.Fit > 0 ? $"It predicts {Math.Floor(100 * model.Fit.Value + 1e-6)}% of" : "It predicts none of")
        + $" the variance at points that it was not fitted to ({ResponseModel.Folds}-fold cross-validation).";

    private string Source(ResponseModel model) =>
        $"{model.Points} points that the search evaluated"
        + (problem.History is null ? "" : " or was given")
        + (Level > 0 ? $" at the cheaper fidelity \"{problem.Fidelities[Level].Name}\"" : "");
}
