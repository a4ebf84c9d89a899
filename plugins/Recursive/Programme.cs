using Google.OrTools.LinearSolver;
using Column = Google.OrTools.LinearSolver.Variable;
using LinearConstraint = ExpensiveOptBench.Contracts.LinearConstraint;

namespace ExpensiveOptBench.Optimisers.Recursive;

/// <summary>A fitted constraint: a response's change from one plan must be at most some amount.</summary>
/// <param name="Effects">The change as each variable goes from low to high.</param>
/// <param name="From">The plan.</param>
/// <param name="Allowance">How much the response may rise; negative if it must fall.</param>
internal sealed record FittedLimit(double[] Effects, Point From, double Allowance);

/// <summary>
/// The mixed integer programme of steps 2 and 7, solved by SCIP through OR-Tools. A variable enters as its distance from its
/// lower bound and every row is scaled to 1, so that the solver's absolute tolerances suit variables of any size.
/// </summary>
internal sealed class Programme : IDisposable
{
    private const string SolverName = "SCIP";

    // A limit on nodes, unlike one on time, gives the same answer on a busy machine.
    private const string Settings = "limits/totalnodes = 5000\nlimits/gap = 0\n";

    // Above this many steps, a whole number is solved for as a real one and rounded.
    private const double MostWholeSteps = 1e6;

    // The objective's weights, in order of priority: meeting the fitted limits, the cost, and staying near the centre.
    private const double ExcessWeight = 1e6, CostWeight = 1e3, MoveWeight = 1e-2;

    private readonly Solver solver = Solver.CreateSolver(SolverName);
    private readonly SearchTask task;
    private readonly List<(Column Column, double Low, double Step, double Steps)> columns = [];

    private Programme(SearchTask task, IReadOnlyList<double> low, IReadOnlyList<double> high)
    {
        this.task = task;
        foreach (var (j, variable) in task.Space.Variables.Index())
        {
            AddColumn(low[j], high[j], variable.IsDiscrete);
        }

        foreach (var extra in task.PlanningModel?.ExtraVariables ?? [])
        {
            AddColumn(extra.Min, extra.Max, extra.IsDiscrete);
        }

        foreach (var constraint in task.Space.Constraints.Concat(task.PlanningModel?.Constraints ?? []))
        {
            AddRow(constraint);
        }
    }

    /// <summary>Why the solver cannot be used on this machine; null if it can.</summary>
    public static string? WhyUnavailable()
    {
        if (NativeFiles.WhyUnsafe() is { } reason)
        {
            return reason;
        }

        try
        {
            using var solver = Solver.CreateSolver(SolverName);
            return solver is null ? $"this build of OR-Tools has no {SolverName}" : null;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException or BadImageFormatException)
        {
            return NativeFiles.WhyNotLoaded();
        }
    }

    /// <summary>The optimum of the planning model as it stands; null if there is no model, or it has no solution.</summary>
    public static Point? Solve(SearchTask task)
    {
        if (task.PlanningModel is not { } model)
        {
            return null;
        }

        var variables = task.Space.Variables;
        using var programme = new Programme(task, [.. variables.Select(v => v.Min)], [.. variables.Select(v => v.Max)]);
        return programme.Minimise(programme.Effects(model.Costs));
    }

    /// <summary>
    /// The best plan within an experiment's ranges that meets the fitted limits, or else comes nearest to them; null if there is
    /// none. <paramref name="fittedObjective"/> stands in where no planning model gives the costs.
    /// </summary>
    public static Point? Solve(SearchTask task, Experiment experiment, double[] fittedObjective, IEnumerable<FittedLimit> limits)
    {
        using var programme = new Programme(task, experiment.Low, experiment.High);
        foreach (var limit in limits)
        {
            programme.AddLimit(limit);
        }

        programme.PreferCentre(programme.InSteps(experiment.Centre));
        return programme.Minimise(task.PlanningModel is { } model ? programme.Effects(model.Costs) : fittedObjective);
    }

    public void Dispose() => solver.Dispose();

    private void AddColumn(double low, double high, bool discrete)
    {
        var whole = high == low || (discrete && high - low <= MostWholeSteps);
        var (step, steps) = whole ? (1.0, high - low) : (high - low, 1.0);
        columns.Add((solver.MakeVar(0, steps, whole, ""), low, step, steps));
    }

    private double[] InSteps(Point plan) => [.. plan.Select((value, j) => (value - columns[j].Low) / columns[j].Step)];

    private double[] Effects(IReadOnlyList<double> slopes) =>
        [.. slopes.Select((slope, j) => slope * columns[j].Step * columns[j].Steps)];

    private void AddRow(LinearConstraint constraint)
    {
        var atLow = constraint.Sum([.. columns.Select(column => column.Low)]);
        AddRow(Effects(constraint.Coefficients), constraint.Lower - atLow, constraint.Upper - atLow);
    }

    private Constraint? AddRow(double[] effects, double lower, double upper)
    {
        var scale = effects.Max(Math.Abs);
        if (scale == 0)
        {
            return null;
        }

        var row = solver.MakeConstraint(lower / scale, upper / scale);
        SetCoefficients(row.SetCoefficient, effects, 1);
        return row;
    }

    private void AddLimit(FittedLimit limit)
    {
        var from = InSteps(limit.From);
        var level = limit.Effects.Select((effect, j) => effect == 0 ? 0 : effect * from[j] / columns[j].Steps).Sum();
        AddRow(limit.Effects, double.NegativeInfinity, level + limit.Allowance)?.SetCoefficient(Penalised(ExcessWeight), -1);
    }

    // Without this, a variable that no term mentions would land wherever the solver happened to leave it.
    private void PreferCentre(double[] centre)
    {
        foreach (var j in Enumerable.Range(0, centre.Length).Where(j => columns[j].Steps > 0))
        {
            var weight = MoveWeight / columns[j].Steps;
            var row = solver.MakeConstraint(centre[j], centre[j]);
            row.SetCoefficient(columns[j].Column, 1);
            row.SetCoefficient(Penalised(weight), -1);
            row.SetCoefficient(Penalised(weight), 1);
        }
    }

    private Column Penalised(double weight)
    {
        var slack = solver.MakeNumVar(0, double.PositiveInfinity, "");
        solver.Objective().SetCoefficient(slack, weight);
        return slack;
    }

    private void SetCoefficients(Action<Column, double> set, double[] effects, double weight)
    {
        var scale = effects.Max(Math.Abs);
        foreach (var (j, effect) in effects.Index().Where(term => term.Item != 0))
        {
            set(columns[j].Column, weight * (effect / scale) / columns[j].Steps);
        }
    }

    private Point? Minimise(double[] effects)
    {
        SetCoefficients(solver.Objective().SetCoefficient, effects, CostWeight);
        solver.Objective().SetMinimization();
        solver.SetSolverSpecificParametersAsString(Settings);
        if (solver.Solve() is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return null;
        }

        var plan = columns.Take(task.Space.Dimension).Select(each => each.Low + (each.Step * each.Column.SolutionValue()));
        return task.Space.Repair([.. plan]);
    }
}
