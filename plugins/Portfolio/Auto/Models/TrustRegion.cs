using ExpensiveOptBench.Numerics;

namespace ExpensiveOptBench.Optimisers.Portfolio;

/// <summary>
/// The search for a model's lowest feasible point within a distance of its centre. It works in the model's frame, where the
/// valley is round, so bounds and linear constraints are all oblique, and are kept by a penalty.
/// </summary>
internal sealed class TrustRegion
{
    private const int Evaluations = 30;
    private const int RoundingStages = 3;

    private readonly FeatureMap map;
    private readonly Surface model;
    private readonly double radius, stiffness;
    private readonly List<Slab> slabs = [];

    public TrustRegion(Surface model, double radius)
    {
        (map, this.model, this.radius) = (model.Frame.Map, model, radius);
        var (origin, gradient) = (model.Frame.Origin, new double[map.Dimension]);
        model.Rise(new double[map.Dimension], gradient);

        // So stiff that the centre's slope pushes no further through a limit than a two-hundredth of the radius.
        stiffness = 100 * ((Frame.Length(gradient) / radius) + 0.1);
        foreach (var (j, variable) in map.Space.Variables.Index())
        {
            var isHeld = variable.Kind == VariableKind.Categorical || !map.Space.IsActive(j, model.Frame.Centre.Span);
            slabs.AddRange(Features(j).Select(k => isHeld
                ? Between(k, origin[k], origin[k])
                : Between(k, variable.ToUnit(variable.Min), variable.ToUnit(variable.Max))));
        }

        slabs.AddRange(map.Space.Constraints.Select(constraint => Linearised(constraint, model.Frame.Centre)));
        Lowest = Descend(new double[map.Dimension], slabs);
    }

    /// <summary>The lowest place, with whole numbers relaxed.</summary>
    public double[] Lowest { get; }

    /// <summary>Rounds the whole numbers in stages, coarsest first, and lets the other variables make up for each.</summary>
    public Point Rounded(double[] z)
    {
        var variables = map.Space.Variables;
        List<Slab> held = [.. slabs];
        var whole = Numbers().Where(j => variables[j].IsDiscrete).OrderBy(j => variables[j].Max - variables[j].Min).ToList();
        foreach (var stage in whole.Chunk(Math.Max(1, (whole.Count + RoundingStages - 1) / RoundingStages)))
        {
            var features = model.Frame.FeaturesAt(z);
            foreach (var j in stage)
            {
                var k = Features(j).First();
                var level = variables[j].ToUnit(variables[j].FromUnit(features[k]));
                held.Add(Between(k, level, level));
            }

            z = Descend(z, held);
        }

        return model.Frame.PointAt(z);
    }

    private IEnumerable<int> Numbers() => Enumerable.Range(0, map.Space.Dimension).Where(j => Features(j).Count() == 1);

    private IEnumerable<int> Features(int variable)
    {
        var (first, count) = map.FeaturesOf(variable).GetOffsetAndLength(map.Dimension);
        return Enumerable.Range(first, count);
    }

    private Slab Between(int feature, double low, double high)
    {
        var (origin, reach) = (model.Frame.Origin[feature], model.Frame.Reach(feature));
        return new(model.Frame.Axes[feature], (low - origin) / reach, (high - origin) / reach);
    }

    private Slab Linearised(LinearConstraint constraint, Point centre)
    {
        var normal = new double[model.Frame.Dimension];
        foreach (var j in Numbers())
        {
            var variable = map.Space.Variables[j];
            var span = variable.ToUnit(variable.Max) - variable.ToUnit(variable.Min);
            var rate = variable.Scale == Scale.Log
                ? centre[j] * PortableMath.Log(variable.Max / variable.Min) / span
                : (variable.Max - variable.Min) / span;
            var k = Features(j).First();
            Vectors.Axpy(constraint.Coefficients[j] * rate * model.Frame.Reach(k), model.Frame.Axes[k], normal);
        }

        var (length, sum) = (Math.Max(Frame.Length(normal), 1e-300), constraint.Sum(centre.Span));
        return new(Frame.Normalised(normal), (constraint.Lower - sum) / length, (constraint.Upper - sum) / length);
    }

    private double[] Descend(double[] start, List<Slab> limits)
    {
        double[] z = [.. start];
        var search = new BoundedLbfgs(Array.ConvertAll(z, _ => -1e9), Array.ConvertAll(z, _ => 1e9))
        {
            MaxEvaluations = Evaluations,
            Tolerance = 0,
            FirstStep = radius / 3,
        };
        search.Minimise((x, gradient) => model.Rise(x, gradient) + Penalty(x, gradient, limits), z);
        return z;
    }

    private double Penalty(ReadOnlySpan<double> z, Span<double> gradient, List<Slab> limits)
    {
        var length = Frame.Length(z);
        var beyond = Math.Max(length - radius, 0);
        var penalty = 0.1 * stiffness * beyond * beyond;
        Vectors.Axpy(beyond > 0 ? 0.2 * stiffness * beyond / length : 0, z, gradient);
        foreach (var (normal, low, high) in limits)
        {
            var along = Vectors.Dot(normal, z);
            var excess = along - Math.Min(Math.Max(along, low), high);
            penalty += stiffness * excess * excess;
            Vectors.Axpy(2 * stiffness * excess, normal, gradient);
        }

        return penalty;
    }

    /// <summary>The places whose distance along a direction lies between two limits.</summary>
    private sealed record Slab(double[] Normal, double Low, double High);
}
