using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExpensiveOptBench.Contracts.Arithmetic;

/// <summary>Exact operations on doubles, with which a value is carried to more than 53 bits as a head and a tail.</summary>
internal static class Bits
{
    // A whole run can be over before tiered compilation would have optimised these functions.
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>1.5 × 2^52. Adding it rounds a number to a whole one, which is then the low bits of the sum.</summary>
    public const double Rounder = 6755399441055744;

    public const long OfOne = 0x3FF0_0000_0000_0000;
    public const long OfLeastNormal = 0x0010_0000_0000_0000;
    public const long OfInfinity = 0x7FF0_0000_0000_0000;

    [MethodImpl(Inline)]
    public static long Of(double x) => BitConverter.DoubleToInt64Bits(x);

    [MethodImpl(Inline)]
    public static double ToDouble(long bits) => BitConverter.Int64BitsToDouble(bits);

    /// <summary>2^exponent, for an exponent from -1022 to 1023.</summary>
    [MethodImpl(Inline)]
    public static double PowerOfTwo(long exponent) => ToDouble(OfOne + (exponent << 52));

    /// <summary>The first 26 bits. The product of two such numbers is exact.</summary>
    [MethodImpl(Inline)]
    public static double Upper(double x) => Vector128.IsHardwareAccelerated
        ? (Vector128.CreateScalarUnsafe(x) & Vector128.Create(-1L << 27).AsDouble()).ToScalar()
        : ToDouble(Of(x) & (-1L << 27));

    /// <summary>What the rounded sum lost (Dekker 1971). The first term must be a multiple of the second's last bit.</summary>
    [MethodImpl(Inline)]
    public static double LostInSum(double first, double second, double sum) => first - sum + second;

    /// <summary>What the rounded square lost, to 24 bits or more.</summary>
    [MethodImpl(Inline)]
    public static double LostInSquare(double x, double square)
    {
        var upper = Upper(x);
        return (upper * upper) - square + ((x - upper) * (x + upper));
    }
}
