using System.Runtime.CompilerServices;
using static ExpensiveOptBench.Contracts.Arithmetic.Bits;
using static ExpensiveOptBench.Contracts.Arithmetic.Tables;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>An angle of Steps × π / 64 + Rest + Tail. Only the low 7 bits of the steps count.</summary>
internal readonly record struct Angle(int Steps, double Rest, double Tail)
{
    /// <summary>Subtracts the steps piece by piece (Cody and Waite 1980).</summary>
    [MethodImpl(Inline)]
    public static Angle FromRadians(double x)
    {
        // Beyond this there are more than 2^25 steps, whose products with the pieces would be rounded.
        if (!(Math.Abs(x) <= 1e6))
        {
            return HugeAngle.Reduce(x);
        }

        var rounded = (x * (64 / Math.PI)) + Rounder;
        var steps = rounded - Rounder;
        var (exact, third) = (x - (steps * SineStep1) - (steps * SineStep2), steps * -SineStep3);
        var rest = exact + third;
        return new((int)Of(rounded), rest, LostInSum(exact, third, rest) - (steps * SineStep4));
    }

    [MethodImpl(Inline)]
    public static Angle FromHalfTurns(double x)
    {
        x = Math.Abs(x) < 1e12 ? x : x - (2 * Math.Floor(x / 2));
        var rounded = (x * 64) + Rounder;
        return FromHalfTurns((int)Of(rounded), x - ((rounded - Rounder) / 64), 0);
    }

    [MethodImpl(Inline)]
    public static Angle FromHalfTurns(int steps, double halfTurns, double tail)
    {
        var upper = Upper(halfTurns);
        var (exact, small) = (upper * Pi1, ((halfTurns - upper + tail) * Pi1) + (halfTurns * Pi2));
        var rest = exact + small;
        return new(steps, rest, LostInSum(exact, small, rest));
    }

    [MethodImpl(Inline)]
    public double Sin() => Sin(Steps);

    [MethodImpl(Inline)]
    public double Cos() => Sin(Steps + 32);

    // sin(a + r) = sin a + r cos a + (cos r - 1) sin a + (sin r - r) cos a. The first two terms are added exactly.
    [MethodImpl(Inline)]
    private double Sin(int steps)
    {
        var (sineRow, cosineRow) = (2 * (steps & 127), 2 * ((steps + 32) & 127));
        var (sin, restOfSin, cos, restOfCos) = (Sines[sineRow], Sines[sineRow + 1], Sines[cosineRow], Sines[cosineRow + 1]);
        var (upper, square) = (Upper(Rest), Rest * Rest);
        var cosLessOne = square * (-0.5 + (square * (1.0 / 24)) + (square * square * ((-1.0 / 720) + (square * (1.0 / 40320)))));
        var sinLessRest = Rest * square * ((-1.0 / 6) + (square * (1.0 / 120)) + (square * square * (-1.0 / 5040)));
        var rise = cos * upper;
        var head = sin + rise;
        var small = LostInSum(sin, rise, head) + restOfSin + ((cos * (Rest - upper + Tail)) + (restOfCos * Rest));
        return head + (small + (((sin + restOfSin) * cosLessOne) + ((cos + restOfCos) * sinLessRest)));
    }
}
