using ExpensiveOptBench.Results.Journals;

namespace ExpensiveOptBench.Runner.Searching;

/// <summary>Turns outcomes into what an optimiser sees: always a value to minimise, with its penalised merit.</summary>
internal sealed class Observer(SearchTask task, int sign)
{
    private readonly int[] limited = [.. task.StochasticConstraints.Select(constraint => task.IndexOfOutput(constraint.Output))];
    private double largestObjective;

    /// <summary>The observation of least merit, at the highest fidelity that has had a success.</summary>
    public Observation? Best { get; private set; }

    public Observation Observe(Point point, EvaluationRecord result)
    {
        var fidelity = task.Fidelities[result.Fidelity];
        if (result.Error is not null)
        {
            return new(point, fidelity, result.Replication, double.PositiveInfinity);
        }

        var objective = sign * result.Objective;
        largestObjective = Math.Max(largestObjective, Math.Abs(objective));
        var observation = new Observation(point, fidelity, result.Replication, objective)
        {
            Merit = Math.Min(objective + Penalty(result.Outputs), double.MaxValue),
            Outputs = result.Outputs,
        };
        if (Best is null
            || (ReferenceEquals(fidelity, Best.Fidelity) ? observation.Merit < Best.Merit : fidelity.Cost > Best.Fidelity.Cost))
        {
            Best = observation;
        }

        return observation;
    }

    private static double OrOne(double size) => size > 0 ? size : 1;

    private double Penalty(double[] outputs)
    {
        var penalty = 0.0;
        for (var k = 0; k < limited.Length; k++)
        {
            var constraint = task.StochasticConstraints[k];
            if (constraint.Excess(outputs[limited[k]]) is > 0 and var excess)
            {
                penalty += excess * (constraint.Penalty ?? (10 * OrOne(largestObjective) / OrOne(Math.Abs(constraint.Limit))));
            }
        }

        return penalty;
    }
}
