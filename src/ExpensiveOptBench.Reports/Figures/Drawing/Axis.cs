using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

/// <param name="Title">What the axis measures.</param>
/// <param name="Ticks">In the order of their values.</param>
/// <param name="ShareOf">Where a value lies: 0 at the left or bottom, and 1 at the right or top.</param>
/// <param name="HasGrid">Whether lines cross the plot at the ticks.</param>
internal sealed record Axis(string Title, IReadOnlyList<Tick> Ticks, Func<double, double> ShareOf, bool HasGrid = true)
{
    /// <summary>The share of the range added at each end, which keeps extreme marks clear of the frame.</summary>
    public const double Padding = 0.03;

    /// <summary>Covers all the finite values.</summary>
    public static Axis Linear(string title, IEnumerable<double> values, bool whole = false)
    {
        var (low, high) = RangeOf(values);
        var (ticks, offset) = RoundTicks.Between(low, high, whole);
        return new(title + offset, ticks, value => ShareBetween(low, high, value));
    }

    public static Axis Logarithmic(string title, double low, double high)
    {
        if (high / low < 2)
        {
            // Over so short a range the two scales look alike, and logarithms would lose digits.
            return Linear(title, [low, high]);
        }

        var (from, to) = RangeOf([PortableMath.Log(low), PortableMath.Log(high)]);
        var (ticks, offset) = RoundTicks.OfLogarithms(low, high);
        return new(title + offset, ticks, value => ShareBetween(from, to, PortableMath.Log(value)));
    }

    /// <summary>From 0 to 1, labelled in per cent.</summary>
    public static Axis Percent(string title)
    {
        var axis = Linear(title, [0, 1]);
        var ticks = axis.Ticks.Select(tick => tick with { Label = $"{Wording.Fixed(100 * tick.Value, 0)}%" });
        return axis with { Ticks = [.. ticks] };
    }

    /// <summary>The labels at 0, 1, 2 and so on.</summary>
    public static Axis Categories(string title, IEnumerable<string> labels)
    {
        Tick[] ticks = [.. labels.Select((label, place) => new Tick(place, Lettering.Short(label)))];
        return new(title, ticks, place => (place + 0.5) / ticks.Length, HasGrid: false);
    }

    /// <summary>A row for each entrant, from the top down.</summary>
    public static Axis Entrants(IEnumerable<string> labels)
    {
        var upwards = Categories("Optimiser", labels);
        return upwards with { ShareOf = place => 1 - upwards.ShareOf(place) };
    }

    // Here and below, halving keeps the difference of two huge values finite.
    private static double ShareBetween(double low, double high, double value) =>
        ((value / 2) - (low / 2)) / ((high / 2) - (low / 2));

    private static (double Low, double High) RangeOf(IEnumerable<double> values)
    {
        const double Tiny = 1e-300;
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        var (low, high) = (finite.Min(), finite.Max());
        var (halfSpan, size) = ((high / 2) - (low / 2), Math.Max(Math.Abs(low), Math.Abs(high)));
        var differOnlyByRounding = halfSpan <= Math.Max(Tiny, size * 1e-14);
        var margin = !differOnlyByRounding ? 2 * Padding * halfSpan : size > 100 * Tiny ? size / 10 : 1;
        return (Math.Max(low - margin, double.MinValue), Math.Min(high + margin, double.MaxValue));
    }
}
