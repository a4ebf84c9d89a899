using System.Globalization;
using System.Text.Json;
using ExpensiveOptBench.Contracts.Spaces;
using static System.FormattableString;

namespace ExpensiveOptBench.Contracts;

// What a problem states in its users' values: steps, ordered lists, a start and conditions.
public sealed partial class Variable
{
    /// <summary>The gap between the values of a variable made by <see cref="Stepped"/>; null for any other.</summary>
    public double? Step { get; private set; }

    /// <summary>Whether it is an ordered list, of <see cref="Values"/> or of <see cref="Choices"/>.</summary>
    public bool IsOrdinal { get; private set; }

    /// <summary>The numbers of an ordinal variable, in rising order; empty for any other.</summary>
    public IReadOnlyList<double> Values { get; private set; } = [];

    /// <summary>What <see cref="StartingAt(double)"/> stated, as a point holds it; null if nothing was.</summary>
    public double? Start { get; private set; }

    /// <summary>The values that it can take, in words that follow "it must be".</summary>
    public string Requirement => this switch
    {
        { Choices.Count: > 0 } => $"one of {string.Join(", ", Choices)}",
        { Values.Count: > 0 } => $"one of {string.Join(", ", Values.Select(value => Invariant($"{value}")))}",
        { Step: { } step } => Invariant($"a number from {Min} to {Max} in steps of {step}"),
        _ => Invariant($"{(IsDiscrete ? "a whole number" : "a number")} from {Min} to {Max}"),
    };

    /// <summary>Its value while it is inactive, which the first space that holds it fixes.</summary>
    internal double? Rest { get; private set; }

    internal Levels? Levels { get; private set; }

    internal StatedCondition[] Conditions { get; private set; } = [];

    /// <summary>Whether optimisers can be given it as it is.</summary>
    internal bool IsPlain => Levels is null && !IsOrdinal && Start is null && Conditions.All(condition => condition.IsChecked);

    /// <summary>
    /// <paramref name="min"/>, then a <paramref name="step"/> more each time, as far as <paramref name="max"/> allows. The
    /// simulator's point holds the value itself.
    /// </summary>
    public static Variable Stepped(string name, double min, double max, double step)
    {
        var levels = Levels.Stepped(Continuous(name, min, max).Name, min, max, step);
        var variable = OnLevels(name, levels, double.IsInteger(min) && double.IsInteger(step));
        variable.Step = step;
        return variable;
    }

    /// <summary>One of some numbers in order, such as 1, 2, 4 and 8. The simulator's point holds the number itself.</summary>
    public static Variable Ordinal(string name, params IEnumerable<double> values)
    {
        double[] all = [.. values];
        var variable = OnLevels(name, Levels.Listed(name, all), all.All(double.IsInteger));
        (variable.IsOrdinal, variable.Values) = (true, [.. all.Order()]);
        return variable;
    }

    /// <summary>One of some names in order, such as low, mid and high. A point holds its position, as for a category.</summary>
    public static Variable Ordinal(string name, params IEnumerable<string> choices)
    {
        var all = DistinctChoices($"Ordinal variable \"{name}\"", choices);
        return new(name, VariableKind.Integer, 0, all.Length - 1, Scale.Linear, all) { IsOrdinal = true };
    }

    /// <summary>One of some JSON values in order: as <see cref="OfValues"/>, or their numbers if all are numbers.</summary>
    public static Variable OrdinalOfValues(string name, params IEnumerable<JsonElement> values)
    {
        JsonElement[] all = [.. values];
        if (Array.TrueForAll(all, value => value.ValueKind == JsonValueKind.Number))
        {
            return Ordinal(name, all.Select(NumberOf));
        }

        DistinctChoices($"Ordinal variable \"{name}\"", all.Select(value => JsonSerializer.Serialize(value)));
        var named = OfValues(name, all);
        return new(name, VariableKind.Integer, named.Min, named.Max, Scale.Linear, [.. named.Choices])
        {
            IsOrdinal = true,
            ChoiceValues = named.ChoiceValues,
        };
    }

    /// <summary>A copy whose value in <see cref="Space.Start"/> is this number, which is never taken for an index.</summary>
    public Variable StartingAt(double value) => Copy(Locate(value, $"Variable \"{Name}\" starts at"), Conditions);

    /// <summary>A copy whose value in <see cref="Space.Start"/> is this choice.</summary>
    public Variable StartingAt(string choice) => Copy(Locate(choice, $"Variable \"{Name}\" starts at"), Conditions);

    /// <summary>
    /// A copy that matters only while the variable <paramref name="parent"/> is active and is one of these choices. Otherwise
    /// the simulator gets its start value. If it is called several times, all the conditions must hold.
    /// </summary>
    public Variable When(string parent, params IEnumerable<string> choices) =>
        Copy(Start, [.. Conditions, new(parent, [], [.. choices])]);

    /// <summary>As <see cref="When(string, IEnumerable{string})"/>, for numbers, which are never taken for indices.</summary>
    public Variable When(string parent, params IEnumerable<double> values) =>
        Copy(Start, [.. Conditions, new(parent, [.. values], [])]);

    /// <summary>
    /// What a point holds for a number that a user wrote; null if the variable cannot take it. A number is never taken for an
    /// index, and it may miss a step or an ordinal's value by a rounding error.
    /// </summary>
    public double? Find(double number)
    {
        if (Choices.Count > 0)
        {
            return ChoiceValues.Select(NumberOf).ToList().FindIndex(value => value == number) is >= 0 and var at ? at : null;
        }

        var nearest = Nearest(number);
        var tolerance = Levels is null ? 0 : 1e-13 * Math.Max(Math.Abs(nearest), Step ?? 0);
        return Math.Abs(nearest - number) <= tolerance ? nearest : null;
    }

    /// <summary>As <see cref="Find(double)"/>, for the name of a choice, or a number written with a decimal point.</summary>
    public double? Find(string text) =>
        Choices.ToList().IndexOf(text) is >= 0 and var index ? index
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? Find(number)
        : null;

    internal string Complaint(double value) => Choices.Count > 0
        ? Invariant($"\"{Name}\" is {value}, but must be a whole number from {Min} to {Max}")
        : Invariant($"\"{Name}\" is {value}, but must be {Requirement}");

    internal double Locate(double number, string subject) => Find(number) ?? throw Refusal(subject, Invariant($"{number}"));

    internal double Locate(string text, string subject) =>
        Find(text) ?? throw Refusal(subject, text.Length > 0 && text.All("0123456789.-".Contains) ? text : $"\"{text}\"");

    internal Variable RestingAt(double value)
    {
        var copy = Copy(Start, Conditions);
        copy.Rest = Rest ?? value;
        return copy;
    }

    internal double ToIndex(double value) => Levels is null || double.IsNaN(value) ? value : Levels.IndexOf(value);

    internal double ToValue(double index) => Levels is null ? index : Levels[(long)index];

    /// <summary>The variable as optimisers see it.</summary>
    internal Variable Indexed(IEnumerable<StatedCondition> conditions)
    {
        var plain = Levels is null && !IsOrdinal ? this : Integer(Name, 0, Levels?.Last ?? (long)Max);
        var indexed = plain.Copy(start: null, [.. conditions]);
        return Rest is { } rest ? indexed.RestingAt(ToIndex(rest)) : indexed;
    }

    private static double NumberOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) ? number : double.NaN;

    private static Variable OnLevels(string name, Levels levels, bool isWhole) =>
        new(name, isWhole ? VariableKind.Integer : VariableKind.Continuous, levels[0], levels[levels.Last], Scale.Linear, [])
        {
            Levels = levels,
        };

    private InputException Refusal(string subject, string value) => new($"{subject} {value}, but it must be {Requirement}.");

    private Variable Copy(double? start, StatedCondition[] conditions)
    {
        var copy = (Variable)MemberwiseClone();
        (copy.Start, copy.Conditions, copy.Rest) = (start, conditions, null);
        return copy;
    }
}
