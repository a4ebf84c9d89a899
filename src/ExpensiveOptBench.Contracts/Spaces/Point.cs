using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace ExpensiveOptBench.Contracts;

/// <summary>One value per variable, in the space's order; a category is its index. Immutable, and equal by value.</summary>
[CollectionBuilder(typeof(Point), nameof(Of))]
public sealed class Point : IReadOnlyList<double>, IEquatable<Point>
{
    private readonly double[] values;

    private Point(double[] values) => this.values = values;

    /// <summary>The number of variables.</summary>
    public int Count => values.Length;

    /// <summary>The values, without a copy.</summary>
    public ReadOnlySpan<double> Span => values;

    /// <summary>The value of one variable.</summary>
    public double this[int index] => values[index];

    /// <summary>A point that holds a copy of <paramref name="values"/>.</summary>
    public static Point Of(params ReadOnlySpan<double> values) => new(values.ToArray());

    /// <summary>Whether both hold the same values.</summary>
    public static bool operator ==(Point? left, Point? right) => left?.Equals(right) ?? right is null;

    /// <summary>Whether any value differs.</summary>
    public static bool operator !=(Point? left, Point? right) => !(left == right);

    /// <summary>A copy of the values, free to change.</summary>
    public double[] ToArray() => [.. values];

    /// <inheritdoc/>
    public bool Equals(Point? other) => other is not null && Span.SequenceEqual(other.Span);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Point);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        // Lattice methods look up every point that they visit, and HashCode.Add takes several times as long as this.
        var hash = 0UL;
        foreach (var value in values)
        {
            hash = (ulong.RotateLeft(hash, 23) + (uint)value.GetHashCode()) * 0x9E3779B97F4A7C15;
        }

        return HashCode.Combine(hash);
    }

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => $"({string.Join(", ", values.Select(v => v.ToString(CultureInfo.InvariantCulture)))})";

    internal static Point Owning(double[] values) => new(values);
}
