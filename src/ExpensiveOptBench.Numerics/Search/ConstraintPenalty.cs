using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Numerics.Search;

/// <summary>The augmented Lagrangian term of a space's linear constraints, over features, with whole numbers relaxed.</summary>
internal sealed class ConstraintPenalty
{
    private readonly (int Feature, double Low, double Width, bool IsLog)[] axes;
    private readonly double[][] rows;
    private readonly double[] lower, upper, shifts, excesses, x, slopes, pull;
    private double stiffness;

    public ConstraintPenalty(FeatureMap map)
    {
        var (variables, constraints) = (map.Space.Variables, map.Space.Constraints);
        axes = [.. variables.Select((variable, j) => Axis(variable, map.FeaturesOf(j)))];
        (x, slopes, pull) = (new double[axes.Length], new double[axes.Length], new double[axes.Length]);
        (shifts, excesses) = (new double[constraints.Count], new double[constraints.Count]);

        // Dividing by these makes an excess a distance in the unit cube.
        double[] norms = [.. constraints.Select(constraint => constraint.Coefficients
            .Select((a, j) => a * (variables[j].Max - variables[j].Min)).Aggregate(1e-100, PortableMath.Hypot))];
        rows = [.. constraints.Select((constraint, i) => constraint.Coefficients.Select(a => a / norms[i]).ToArray())];
        lower = [.. constraints.Select((constraint, i) => constraint.Lower / norms[i])];
        upper = [.. constraints.Select((constraint, i) => constraint.Upper / norms[i])];
    }

    public void Begin(Point start, double stiffness)
    {
        start.Span.CopyTo(x);
        Array.Clear(shifts);
        this.stiffness = stiffness;
    }

    /// <summary>Adds the term's gradient to <paramref name="gradient"/>, and returns its value.</summary>
    [MethodImpl(Vectors.Hot)]
    public double Add(ReadOnlySpan<double> features, Span<double> gradient)
    {
        Measure(features);
        Array.Clear(pull);
        for (var i = 0; i < rows.Length; i++)
        {
            Vectors.Axpy(stiffness * excesses[i], rows[i], pull);
        }

        for (var j = 0; j < axes.Length; j++)
        {
            if (axes[j].Feature >= 0)
            {
                gradient[axes[j].Feature] += pull[j] * slopes[j];
            }
        }

        return stiffness * Vectors.Dot(excesses, excesses) / 2;
    }

    /// <summary>Updates the multipliers, and says whether they moved enough to be worth another round.</summary>
    public bool Tighten(ReadOnlySpan<double> features)
    {
        Measure(features);
        var hasMoved = Vectors.SquaredDistance(excesses, shifts) > 1e-8;
        excesses.CopyTo(shifts, 0);
        return hasMoved;
    }

    private static (int Feature, double Low, double Width, bool IsLog) Axis(Variable variable, Range features)
    {
        var (margin, isLog) = (variable.IsDiscrete ? 0.5 : 0, variable.Scale == Scale.Log);
        var (low, high) = (variable.Min - margin, variable.Max + margin);
        (low, high) = isLog ? (PortableMath.Log(low), PortableMath.Log(high)) : (low, high);
        return (features.End.Value - features.Start.Value == 1 ? features.Start.Value : -1, low, high - low, isLog);
    }

    [MethodImpl(Vectors.Hot)]
    private void Measure(ReadOnlySpan<double> features)
    {
        for (var j = 0; j < axes.Length; j++)
        {
            var (feature, low, width, isLog) = axes[j];
            if (feature >= 0)
            {
                var position = low + (width * features[feature]);
                x[j] = isLog ? PortableMath.Exp(position) : position;
                slopes[j] = isLog ? x[j] * width : width;
            }
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var sum = Vectors.Dot(rows[i], x) + shifts[i];
            excesses[i] = sum - Math.Clamp(sum, lower[i], upper[i]);
        }
    }
}
