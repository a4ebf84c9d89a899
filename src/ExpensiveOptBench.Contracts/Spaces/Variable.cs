using System.Text.Json;
using static System.FormattableString;

namespace ExpensiveOptBench.Contracts;

/// <summary>One decision of a problem. Bounds are inclusive, and equal bounds make a constant.</summary>
public sealed partial class Variable
{
    private const double LargestInteger = 1e15;

    // The ends of the unit view, on the variable's scale. Whole numbers get half a step more, so end values get a full cell.
    private readonly double low,
        high;

    private Variable(string name, VariableKind kind, double min, double max, Scale scale, string[] choices)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new InputException("A variable has no name. Give it one.");
        }

        if (!double.IsFinite(max - min) || min > max)
        {
            throw new InputException(
                Invariant($"Variable \"{name}\" runs from {min} to {max}. Give finite bounds with min <= max."));
        }

        if (scale == Scale.Log && min <= 0)
        {
            throw new InputException(
                Invariant($"Variable \"{name}\" has a log scale and min {min}. Raise min above 0, or use a linear scale."));
        }

        (Name, Kind, Min, Max, Scale, Choices) = (name, kind, min, max, scale, choices);
        var margin = IsDiscrete ? 0.5 : 0;
        (low, high) = (Warp(min - margin), Warp(max + margin));
    }

    /// <summary>The name under which users see it.</summary>
    public string Name { get; }

    /// <summary>Continuous, integer or categorical.</summary>
    public VariableKind Kind { get; }

    /// <summary>The least value; 0 for a categorical variable.</summary>
    public double Min { get; }

    /// <summary>The greatest value; the last index for a categorical variable.</summary>
    public double Max { get; }

    /// <summary>Linear or logarithmic.</summary>
    public Scale Scale { get; }

    /// <summary>The names of the categories, or of an ordered list of names; empty for a number.</summary>
    public IReadOnlyList<string> Choices { get; }

    /// <summary>What reports show for each of <see cref="Choices"/>; empty if that is its name.</summary>
    public IReadOnlyList<JsonElement> ChoiceValues { get; private init; } = [];

    /// <summary>Whether only whole numbers are valid.</summary>
    public bool IsDiscrete => Kind != VariableKind.Continuous;

    /// <summary>Whether there is just one value.</summary>
    public bool IsConstant => Min == Max;

    /// <summary>Any number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Variable Continuous(string name, double min, double max, Scale scale = Scale.Linear) =>
        new(name, VariableKind.Continuous, min, max, scale, []);

    /// <summary>A whole number from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static Variable Integer(string name, long min, long max, Scale scale = Scale.Linear) =>
        min < -LargestInteger || max > LargestInteger
            ? throw new InputException($"Integer variable \"{name}\" has a bound beyond 1e15. Narrow it, or make it continuous.")
            : new(name, VariableKind.Integer, min, max, scale, []);

    /// <summary>One of <paramref name="choices"/>.</summary>
    public static Variable Categorical(string name, params IEnumerable<string> choices)
    {
        var all = DistinctChoices($"Categorical variable \"{name}\"", choices);
        return new(name, VariableKind.Categorical, 0, all.Length - 1, Scale.Linear, all);
    }

    /// <summary>One of several JSON values, such as the numbers 3, 4 and 5, which stay what they are in reports.</summary>
    public static Variable OfValues(string name, params IEnumerable<JsonElement> values)
    {
        JsonElement[] all = [.. values.Select(value => value.Clone())];

        // Text is named without its quotes, unless that would confuse "1" with 1.
        string[] quoted = [.. all.Select(value => JsonSerializer.Serialize(value))];
        string[] plain = [.. all.Select((value, n) => value.ValueKind == JsonValueKind.String ? value.GetString()! : quoted[n])];
        var named = Categorical(name, plain.Distinct().Count() == plain.Length ? plain : quoted);
        return new(name, named.Kind, named.Min, named.Max, named.Scale, [.. named.Choices])
        {
            ChoiceValues = Array.TrueForAll(all, value => value.ValueKind == JsonValueKind.String) ? [] : all,
        };
    }

    /// <summary>Where a value lies in [0, 1]. A whole number lies within its cell, and a constant at 0.5.</summary>
    public double ToUnit(double value) =>
        IsConstant || high == low ? 0.5
        : Levels is not null ? (ToIndex(value) + 0.5) / (Levels.Last + 1)
        : Math.Clamp((Warp(value) - low) / (high - low), 0, 1);

    /// <summary>The valid value at a position in [0, 1]. Positions outside give the nearer bound.</summary>
    public double FromUnit(double unit)
    {
        if (unit <= 0 || unit >= 1)
        {
            return unit <= 0 ? Min : Max;
        }

        if (Levels is not null && !double.IsNaN(unit))
        {
            return Levels[Math.Min((long)(unit * (Levels.Last + 1)), Levels.Last)];
        }

        var warped = low + (unit * (high - low));
        return Nearest(Scale == Scale.Log ? PortableMath.Exp(warped) : warped);
    }

    /// <summary>The valid value nearest to <paramref name="value"/>. NaN stays NaN.</summary>
    public double Nearest(double value) =>
        Levels is null || double.IsNaN(value)
            ? Math.Clamp(IsDiscrete ? Math.Floor(value + 0.5) : value, Min, Max)
            : Levels[Levels.IndexOf(value)];

    internal bool Allows(double value) =>
        value >= Min && value <= Max && (Levels is null ? !IsDiscrete || double.IsInteger(value) : Nearest(value) == value);

    private static string[] DistinctChoices(string subject, IEnumerable<string> choices)
    {
        string[] all = [.. choices];
        return all.Length == 0 || all.Distinct(StringComparer.Ordinal).Count() < all.Length
            ? throw new InputException($"{subject} needs at least one choice, and none twice.")
            : all;
    }

    private double Warp(double value) => Scale == Scale.Log ? PortableMath.Log(value) : value;
}
