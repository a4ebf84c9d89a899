using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ExpensiveOptBench.Optimisers.External;

/// <summary>A variable as kurobako writes it. Its upper bound is exclusive, and ours inclusive.</summary>
internal sealed record KurobakoVariable(string Name, KurobakoRange Range, string Distribution = "UNIFORM")
{
    private const string LogUniform = "LOG_UNIFORM";

    /// <summary>What a solver must declare to search it.</summary>
    internal string Capability => Range.Type == "CATEGORICAL" ? Range.Type : $"{Distribution}_{Range.Type}";

    public static KurobakoVariable Of(Variable variable) => new(
        variable.Name,
        variable.Kind switch
        {
            VariableKind.Categorical => new("CATEGORICAL") { Choices = variable.Choices },
            VariableKind.Integer => new("DISCRETE") { Low = variable.Min, High = variable.Max + 1 },
            _ => new("CONTINUOUS") { Low = variable.Min, High = variable.Max },
        },
        variable.Scale == Scale.Log ? LogUniform : "UNIFORM");

    /// <summary>
    /// The value for which a solver's suggestion stands. Solvers may treat a discrete range as an interval, so a fraction is
    /// rounded down; and a bound that has been through a logarithm may be missed by a rounding error.
    /// </summary>
    public static double Read(Variable variable, double? suggested)
    {
        var value = suggested ?? double.NaN;
        var nearest = variable.Nearest(variable.IsDiscrete ? Math.Floor(value) : value);
        return Math.Abs(value - nearest) <= 1e-12 * Math.Abs(nearest) || (variable.IsDiscrete && Math.Floor(value) == nearest)
            ? nearest
            : throw new ProgramFaultException(
                Invariant($"suggested {value} for \"{variable.Name}\", which runs from {variable.Min} to {variable.Max}."));
    }

    public Variable ToVariable()
    {
        var scale = Distribution == LogUniform ? Scale.Log : Scale.Linear;
        return Range switch
        {
            { Type: "CATEGORICAL", Choices: { } choices } => Variable.Categorical(Name, choices),
            { Type: "DISCRETE", Low: { } low, High: { } high } => Variable.Integer(Name, (long)low, (long)high - 1, scale),
            { Type: "CONTINUOUS", Low: { } low, High: { } high } =>
                Variable.Continuous(Name, low, high == low ? low : Math.BitDecrement(high), scale),
            _ => throw new InputException($"Parameter \"{Name}\" has no finite range. Give it \"low\" and \"high\"."),
        };
    }
}

internal sealed record KurobakoRange(string Type)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Low { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? High { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Choices { get; init; }
}
