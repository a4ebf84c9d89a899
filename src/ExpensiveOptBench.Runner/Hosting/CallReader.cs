using System.Text.Json;

namespace ExpensiveOptBench.Runner.Hosting;

/// <summary>Turns the protocol's calls back into the contract's data.</summary>
internal static class CallReader
{
    /// <param name="start">The opening call, with the key <c>host</c> for what programs are not told.</param>
    public static OptimiserContext Context(JsonElement start)
    {
        var host = start.GetProperty("host");
        var task = Task(start.GetProperty("task"), host);
        return new(task, new((ulong)start.GetProperty("seed").GetInt64()))
        {
            History = Observations(start, "history", task),
            Parallel = start.TryGetProperty("parallel", out var slots) ? slots.GetInt32() : 1,
            HasCautiousDefault = host.GetProperty("cautiousDefault").GetBoolean(),
            TimeLimit = host.Number("seconds") is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
    }

    public static List<Request> Pending(JsonElement call, SearchTask task) => call.List("pending", one =>
        new Request(one.Point("point")) { Fidelity = one.Fidelity(task), FirstReplication = one.Replication() });

    public static List<Observation> Observations(JsonElement call, string key, SearchTask task) => call.List(key, one =>
        new Observation(one.Point("point"), one.Fidelity(task), one.Replication(), one.Number("objective") ?? Unbounded)
        {
            Merit = one.Number("merit") ?? Unbounded,
            Outputs = one.Numbers("outputs"),
        });

    private static double Unbounded => double.PositiveInfinity;

    private static SearchTask Task(JsonElement task, JsonElement host)
    {
        var margins = host.List("margins", Number);
        return new(Space(task, host), task.GetProperty("budget").GetDecimal())
        {
            Fidelities = task.List("fidelities", level => new Fidelity(level.Text("name"), level.GetProperty("cost").GetDecimal())
            {
                IsDeterministic = level.GetProperty("deterministic").GetBoolean(),
            }),
            Outputs = task.List("outputs", name => name.GetString()!),
            StochasticConstraints =
            [
                .. task.GetProperty("stochasticConstraints").EnumerateArray().Zip(margins, (limit, margin) =>
                    new StochasticConstraint(limit.Text("output"), limit.Number("limit")!.Value)
                    {
                        Penalty = limit.Number("penalty"),
                        Margin = margin,
                    }),
            ],
            Threshold = task.GetProperty("threshold") is { ValueKind: JsonValueKind.Object } level
                ? new(level.Number("target")!.Value, level.List("grid", point => Contracts.Point.Of(Numbers(point))))
                : null,
            PlanningModel = task.GetProperty("planningModel") is { ValueKind: JsonValueKind.Object } model
                ? new(
                    model.List("extraVariables", Variable),
                    model.Numbers("costs"),
                    model.Number("fixedCost")!.Value,
                    model.List("constraints", Constraint))
                : null,
        };
    }

    private static Space Space(JsonElement task, JsonElement host)
    {
        var variables = task.List("variables", Variable);
        foreach (var condition in host.GetProperty("conditions").EnumerateArray())
        {
            var j = condition.GetProperty("variable").GetInt32();
            var parent = variables[condition.GetProperty("parent").GetInt32()];
            variables[j] = parent.Choices.Count > 0
                ? variables[j].When(parent.Name, condition.Numbers("values").Select(index => parent.Choices[(int)index]))
                : variables[j].When(parent.Name, condition.Numbers("values"));
        }

        return new Space(variables, task.List("linearConstraints", Constraint), task.Point("start")).Indexed;
    }

    private static Variable Variable(JsonElement variable)
    {
        var (name, min, max) = (variable.Text("name"), variable.Number("min")!.Value, variable.Number("max")!.Value);
        var scale = Enum.Parse<Scale>(variable.Text("scale"), ignoreCase: true);
        return Enum.Parse<VariableKind>(variable.Text("type"), ignoreCase: true) switch
        {
            VariableKind.Categorical => Contracts.Variable.Categorical(name, variable.List("choices", one => one.GetString()!)),
            VariableKind.Integer => Contracts.Variable.Integer(name, (long)min, (long)max, scale),
            _ => Contracts.Variable.Continuous(name, min, max, scale),
        };
    }

    private static LinearConstraint Constraint(JsonElement row) =>
        new(row.Text("name"), row.Numbers("coefficients"), row.Number("lower") ?? -Unbounded, row.Number("upper") ?? Unbounded);

    private static List<T> List<T>(this JsonElement owner, string key, Func<JsonElement, T> read) =>
        owner.TryGetProperty(key, out var list) ? [.. list.EnumerateArray().Select(read)] : [];

    private static double? Number(JsonElement value) => value.ValueKind == JsonValueKind.Null ? null : value.GetDouble();

    private static double? Number(this JsonElement owner, string key) => Number(owner.GetProperty(key));

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(value => Number(value) ?? double.NaN)];

    private static double[] Numbers(this JsonElement owner, string key) => Numbers(owner.GetProperty(key));

    private static Point Point(this JsonElement owner, string key) => Contracts.Point.Of(owner.Numbers(key));

    private static string Text(this JsonElement owner, string key) => owner.GetProperty(key).GetString()!;

    private static long Replication(this JsonElement owner) => owner.GetProperty("replication").GetInt64();

    private static Fidelity Fidelity(this JsonElement owner, SearchTask task) =>
        task.Fidelities.First(level => level.Name == owner.Text("fidelity"));
}
