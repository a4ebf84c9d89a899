using System.Text.Json;
using System.Text.Json.Serialization;

namespace ExpensiveOptBench.Simulation.Surrogates;

/// <summary>What <c>eob surrogate</c> writes: a problem's description and its learnt responses, as JSON.</summary>
internal sealed record SurrogateFile
{
    private const int CurrentFormat = 2;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public int SurrogateFormat { get; init; } = 1;

    public required Goal Goal { get; init; }

    public double? Target { get; init; }

    public required decimal Budget { get; init; }

    public required IReadOnlyList<StoredVariable> Variables { get; init; }

    public required IReadOnlyList<StoredConstraint> LinearConstraints { get; init; }

    public required double[] Start { get; init; }

    public required IReadOnlyList<StochasticConstraint> StochasticConstraints { get; init; }

    public required IReadOnlyList<string> Outputs { get; init; }

    /// <summary>The objective, then each of <see cref="Outputs"/>.</summary>
    public required IReadOnlyList<Response> Responses { get; init; }

    public static SurrogateFile Of(ProblemInfo info, IReadOnlyList<Response> responses) => new()
    {
        // A release that knows nothing of steps, conditions or lower limits must refuse the file, and not misread it.
        SurrogateFormat =
            info.Space.Indexed == info.Space && !info.StochasticConstraints.Any(limit => limit.IsLower) ? 1 : CurrentFormat,
        Goal = info.Goal,
        Target = info.Threshold?.Target,
        Budget = info.DefaultBudget,
        Variables = [.. info.Space.Variables.Select((_, j) => StoredVariable.Of(info.Space, j))],
        LinearConstraints = [.. info.Space.Constraints.Select(StoredConstraint.Of)],
        Start = info.Space.Start.ToArray(),
        StochasticConstraints = info.StochasticConstraints,
        Outputs = info.Outputs,
        Responses = responses,
    };

    /// <exception cref="InputException">The text is no surrogate, or one that this release cannot read.</exception>
    public static SurrogateFile Parse(string source, string text)
    {
        try
        {
            var root = JsonElement.Parse(text);
            var format = root.GetProperty("surrogateFormat").GetInt32();
            return format <= CurrentFormat
                ? root.Deserialize<SurrogateFile>(Json)!.Checked()
                : throw new InputException($"{source}: format {format} is newer than this release reads. Update eob.");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or InvalidDataException)
        {
            throw new InputException($"{source}: not a surrogate, or a damaged one. Make it again with `eob surrogate`.", error);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";

    public ProblemInfo Describe()
    {
        var space = new Space(Variables.Select(v => v.ToVariable()), LinearConstraints.Select(c => c.ToConstraint()), [.. Start]);
        return new(space)
        {
            Goal = Goal,
            Threshold = Target is { } target ? Threshold.OnGrid(space, target) : null,
            Fidelities = [Fidelity.High with { IsDeterministic = Responses.All(response => response.Noise is null) }],
            Outputs = Outputs,
            StochasticConstraints = StochasticConstraints,
            DefaultBudget = Budget,
        };
    }

    private SurrogateFile Checked()
    {
        var width = Variables.Sum(variable => variable.Type == VariableKind.Categorical ? variable.Choices.Count : 1);
        bool Fits(Response response) =>
            response.Mean.Features.All(j => j < width) && response.Noise?.Features.All(j => j <= width) != false;
        return Responses.Count == Outputs.Count + 1 && Responses.All(Fits)
            ? this
            : throw new InvalidDataException("the trees do not fit the variables and outputs");
    }
}

/// <summary>JSON has no infinity, so a missing side is null.</summary>
internal sealed record StoredConstraint(string Name, IReadOnlyList<double> Coefficients, double? Lower, double? Upper)
{
    public static StoredConstraint Of(LinearConstraint row) =>
        new(
            row.Name,
            row.Coefficients,
            double.IsFinite(row.Lower) ? row.Lower : null,
            double.IsFinite(row.Upper) ? row.Upper : null);

    public LinearConstraint ToConstraint() =>
        new(Name, Coefficients, Lower ?? double.NegativeInfinity, Upper ?? double.PositiveInfinity);
}
