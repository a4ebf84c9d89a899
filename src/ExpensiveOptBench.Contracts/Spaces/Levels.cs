using static System.FormattableString;

namespace ExpensiveOptBench.Contracts.Spaces;

/// <summary>The numbers that a stepped or ordinal variable can take, in rising order and counted from 0.</summary>
internal sealed class Levels
{
    private const double Rounding = 1e-9;

    private readonly double[]? listed;

    // Decimal, so that three steps of 0.1 make 0.3.
    private readonly decimal first,
        step;

    private Levels(double[] listed) => (this.listed, Last) = (listed, listed.Length - 1);

    private Levels(decimal first, decimal step, long last) => (this.first, this.step, Last) = (first, step, last);

    public long Last { get; }

    /// <summary>The gap between neighbours; null if it varies.</summary>
    public double? Spacing
    {
        get
        {
            if (listed is null)
            {
                return (double)step;
            }

            var gap = (listed[^1] - listed[0]) / Math.Max(Last, 1);
            return listed.Index().All(level => Math.Abs(level.Item - listed[0] - (level.Index * gap)) <= Rounding * gap)
                ? gap
                : null;
        }
    }

    // Adding 0 turns a negative zero, which would be printed with its sign, into the plain one.
    public double this[long index] => (listed?[index] ?? (double)(first + (index * step))) + 0.0;

    public static Levels Stepped(string name, double min, double max, double step)
    {
        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        if (!(step > 0 && (step <= max - min + (Rounding * step) || min == max)))
        {
            throw new InputException(
                Invariant($"Variable \"{name}\" runs from {min} to {max} in steps of {step}. ")
                    + "Give a step above 0 that fits between the bounds.");
        }

        if (Math.Max(size, step) > 1e15 || step < Math.Max(1e-12 * size, 1e-20) || (max - min) / step > 1e9)
        {
            throw new InputException(
                $"Variable \"{name}\" has a step too fine for its bounds, or a bound beyond 1e15. Rescale it, or drop the step.");
        }

        var steps = ((decimal)max - (decimal)min) / (decimal)step;
        return new((decimal)min, (decimal)step, (long)(steps + (decimal)Rounding));
    }

    public static Levels Listed(string name, double[] values)
    {
        double[] rising = [.. values.Distinct().Order()];
        var isInOrder = values.SequenceEqual(rising) || values.SequenceEqual(Enumerable.Reverse(rising));
        return rising.Length > 0 && isInOrder && rising.All(double.IsFinite)
            ? new(rising)
            : throw new InputException(
                $"Ordinal variable \"{name}\" needs at least one finite number, in rising or falling order, and none twice.");
    }

    /// <summary>The index of the level nearest to <paramref name="value"/>, which must not be NaN.</summary>
    public long IndexOf(double value)
    {
        if (listed is null)
        {
            return (long)Math.Clamp(Math.Floor(((value - (double)first) / (double)step) + 0.5), 0, Last);
        }

        var found = Array.BinarySearch(listed, value);
        var above = Math.Min(found < 0 ? ~found : found, Last);
        return above > 0 && value - listed[above - 1] < listed[above] - value ? above - 1 : above;
    }
}
