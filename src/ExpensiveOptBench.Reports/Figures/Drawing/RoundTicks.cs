using System.Globalization;
using ExpensiveOptBench.Reports.Text;

namespace ExpensiveOptBench.Reports.Figures.Drawing;

internal sealed record Tick(double Value, string Label);

/// <summary>Ticks at multiples of 1, 2 or 5 times a power of ten.</summary>
/// <param name="Ticks">From the lowest up.</param>
/// <param name="Offset">What to add to the axis's title if the labels leave out leading digits, such as " − 1e9".</param>
internal sealed record RoundTicks(IReadOnlyList<Tick> Ticks, string Offset)
{
    private const int MostSteps = 8;
    private const long TooManyDigits = 1_000_000;

    public static RoundTicks Between(double low, double high, bool whole = false)
    {
        var least = Math.Max((high / MostSteps) - (low / MostSteps), whole ? 1 : 0);
        var exponent = (int)Math.Floor(PortableMath.Log10(least));
        (var step, exponent) = (least / Scaled(1, exponent)) switch
        {
            <= 1 => (1, exponent),
            <= 2 => (2, exponent),
            <= 5 => (5, exponent),
            _ => (1, exponent + 1),
        };

        // Ticks are counted in whole units of that power of ten, so that no label shows a rounding error.
        var first = (long)Math.Floor(low / Scaled(step, exponent));
        long[] units =
        [
            .. Enumerable.Range(0, MostSteps + 3).Select(k => (first + k) * step)
                .Where(unit => low <= Scaled(unit, exponent) && Scaled(unit, exponent) <= high),
        ];
        var offset = units.Any(unit => Math.Abs(unit) >= TooManyDigits) ? (long)Math.Round(units[0] / 100m) * 100 : 0;
        var isPlain = exponent >= -5 && units.All(unit => Math.Abs(Scaled(unit - offset, exponent)) < 1e7);
        return new(
            [.. units.Select(unit => new Tick(Scaled(unit, exponent), Label(Scaled(unit - offset, exponent))))],
            offset == 0 ? "" : $" {(offset > 0 ? '−' : '+')} {Shortest(Scaled(Math.Abs(offset), exponent))}");

        string Label(double value) =>
            (isPlain ? Wording.Fixed(value, Math.Max(0, -exponent))! : Scientific(value)).Replace('-', '−');
    }

    /// <summary>Powers of ten, with their doubles and fivefolds where there is room.</summary>
    public static RoundTicks OfLogarithms(double low, double high)
    {
        var (first, last) = ((int)Math.Floor(PortableMath.Log10(low)), (int)Math.Ceiling(PortableMath.Log10(high)));
        int[] multiples = last - first <= 4 ? [1, 2, 5] : [1];
        var stride = 1 + ((last - first) / (MostSteps + 2));
        Tick[] ticks =
        [
            .. from exponent in Enumerable.Range(first, last - first + 1)
               where exponent % stride == 0
               from multiple in multiples
               let value = Scaled(multiple, exponent)
               where low <= value && value <= high
               select new Tick(value, Shortest(value)),
        ];
        return ticks.Length >= 3 ? new(ticks, "") : Between(low, high);
    }

    // Parsing rounds correctly on every platform, which Math.Pow does not promise.
    private static double Scaled(long units, int exponent) =>
        double.Parse(FormattableString.Invariant($"{units}e{exponent}"), CultureInfo.InvariantCulture);

    private static string Scientific(double value) =>
        value == 0 ? "0" : value.ToString("0.##############e0", CultureInfo.InvariantCulture);

    private static string Shortest(double value)
    {
        var (plain, scientific) = (Wording.Number(value, 15)!, Scientific(value));
        return (plain.Contains('e') || plain.Length > scientific.Length + 2 ? scientific : plain).Replace('-', '−');
    }
}
