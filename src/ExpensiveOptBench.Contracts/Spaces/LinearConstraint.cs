namespace ExpensiveOptBench.Contracts;

/// <summary>A constraint known in advance: <see cref="Lower"/> &lt;= coefficients . x &lt;= <see cref="Upper"/>.</summary>
public sealed class LinearConstraint
{
    // Relative to the size of the terms, so that a sum which meets its bound on paper is not refused for its rounding.
    private const double Tolerance = 1e-10;

    /// <summary>A constraint with two sides, either of which may be infinite.</summary>
    public LinearConstraint(string name, IEnumerable<double> coefficients, double lower, double upper)
    {
        (Name, Row, Lower, Upper) = (name, [.. coefficients], lower, upper);
        if (!Row.All(double.IsFinite) || !(lower <= upper))
        {
            throw new InputException(
                $"Constraint \"{name}\" needs finite coefficients, and a lower bound no greater than its upper.");
        }
    }

    /// <summary>What it stands for, as shown in messages.</summary>
    public string Name { get; }

    /// <summary>One coefficient per variable.</summary>
    public IReadOnlyList<double> Coefficients => Row;

    /// <summary>The least sum allowed, or negative infinity.</summary>
    public double Lower { get; }

    /// <summary>The greatest sum allowed, or positive infinity.</summary>
    public double Upper { get; }

    internal double[] Row { get; }

    /// <summary>coefficients . x &lt;= limit.</summary>
    public static LinearConstraint AtMost(string name, IEnumerable<double> coefficients, double limit) =>
        new(name, coefficients, double.NegativeInfinity, limit);

    /// <summary>coefficients . x &gt;= limit.</summary>
    public static LinearConstraint AtLeast(string name, IEnumerable<double> coefficients, double limit) =>
        new(name, coefficients, limit, double.PositiveInfinity);

    /// <summary>coefficients . x = value.</summary>
    public static LinearConstraint EqualTo(string name, IEnumerable<double> coefficients, double value) =>
        new(name, coefficients, value, value);

    /// <summary>coefficients . x.</summary>
    public double Sum(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var j = 0; j < Row.Length; j++)
        {
            sum += Row[j] * x[j];
        }

        return sum;
    }

    /// <summary>How far the sum lies outside its bounds; 0 if it lies within them, up to rounding.</summary>
    public double Violation(ReadOnlySpan<double> x)
    {
        double sum = 0,
            size = 0;
        for (var j = 0; j < Row.Length; j++)
        {
            sum += Row[j] * x[j];
            size += Math.Abs(Row[j] * x[j]);
        }

        var excess = Math.Max(sum - Upper, Lower - sum);
        return excess <= Tolerance * size ? 0 : excess;
    }
}
